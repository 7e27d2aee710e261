# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_lesson_panel
label: QT GUI Lesson Panel
category: '[SSTV Converter]/Classroom'
flags: [python, need_qt_gui]

parameters:
-   id: steps
    label: Steps
    dtype: _multiline
    default: |-
        An introduction.
        What to try | What to expect
    hide: part
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

outputs:
-   domain: message
    id: photograph
    optional: true

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.lesson_panel(steps=${ repr(str(steps)) })
        ${ gui_hint() % ('self.' + id + '.widget()') }

documentation: |-
    Shows a lesson's instructions one page at a time, with a button that resets the window's sliders, choosers and check boxes, and one that asks for a photograph.

    Each line of Steps is a page of plain text. A line with a | in it is a numbered step: what to try, and then what to expect.

    Connect the photograph port to the control port of a Pattern Generator.

file_format: 1
