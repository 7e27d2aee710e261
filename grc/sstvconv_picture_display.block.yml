# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_picture_display
label: QT GUI Picture Display
category: '[SSTV Converter]/Pictures'
flags: [python, need_qt_gui]

parameters:
-   id: name
    label: Name
    dtype: string
    default: '""'
    hide: ${ 'none' if name else 'part' }
-   id: smooth
    label: Enlargement
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Smooth, Sharp]
    hide: part
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part
-   id: note
    label: Note
    dtype: string
    default: '""'
    hide: part

inputs:
-   label: picture
    dtype: byte
    vlen: 4

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.picture_display(name=${name}, smooth=${smooth}, note=${note})
        ${ gui_hint() % ('self.' + id + '.widget()') }
    callbacks:
    - set_smooth(${smooth})
    - set_note(${note})

documentation: |-
    Shows a picture stream, slow or fast, as it arrives. The line beneath gives the station ID, the mode, the progress, the SNR, and the tuning and clock errors, when they are known. A Note takes the place of the mode, or of the size of a picture that has none.

    It never holds up the flowgraph, and it does not set the pace: something live must come before it.

file_format: 1
