# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_signal_display
label: QT GUI Signal Display
category: '[SSTV Converter]/Station'
flags: [python, need_qt_gui]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: name
    label: Name
    dtype: string
    default: '""'
    hide: ${ 'none' if name else 'part' }
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

inputs:
-   label: audio
    dtype: float
-   label: picture
    dtype: byte
    vlen: 4
    optional: true

asserts:
- ${ 8000 <= sample_rate <= 192000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.signal_display(sample_rate=${sample_rate}, name=${name})
        ${ gui_hint() % ('self.' + id + '.widget()') }

documentation: |-
    Shows the spectrum and waterfall of SSTV audio, with marks at 1200 Hz (sync), 1500 Hz (black) and 2300 Hz (white), and the input's level. It warns when the input clips.

    Connect the SSTV Receiver's output to the picture input, and it also shows the mode, the SNR and the tuning error.

file_format: 1
