# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_audio_monitor
label: QT GUI Audio Monitor
category: '[SSTV Converter]/Classroom'
flags: [python, need_qt_gui, throttle]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: label
    label: Label
    dtype: string
    default: '"Listen"'
    hide: part
-   id: device
    label: Device Name
    dtype: string
    default: '""'
    hide: ${ 'none' if device else 'part' }
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

inputs:
-   label: audio
    dtype: float

outputs:
-   label: audio
    dtype: float
    optional: true

asserts:
- ${ 1000 <= sample_rate <= 192000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.audio_monitor(sample_rate=${sample_rate}, label=${label}, device=${device})
        ${ gui_hint() % ('self.' + id + '.widget()') }

documentation: |-
    Holds audio to real time, as a Throttle does, and plays it on the sound card while its check box is ticked.

    Put it between an SSTV Modulator and an SSTV Receiver to watch the picture arrive, and to hear it. The sound card is opened only when the box is ticked, so the flowgraph also runs where there is none.

file_format: 1
