# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_phosphor
label: Phosphor
category: '[SSTV Converter]/Equipment'
flags: [python, throttle]

parameters:
-   id: persistence_s
    label: Persistence (s)
    dtype: real
    default: '10'
-   id: frame_rate
    label: Frame Rate
    dtype: real
    default: '25'
    hide: part
-   id: live
    label: Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]

inputs:
-   label: picture
    dtype: byte
    vlen: 4
-   domain: message
    id: control
    optional: true

outputs:
-   label: picture
    dtype: byte
    vlen: 4

asserts:
- ${ 0.1 <= persistence_s <= 1000 }
- ${ 0.001 <= frame_rate <= 1000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.phosphor(
            persistence_s=${persistence_s}, frame_rate=${frame_rate}, live=${live})
    callbacks:
    - set_persistence_s(${persistence_s})

documentation: |-
    The P7 radar tube, on which slow scan was watched before there were memories. A blue-white line moves down, and leaves a yellow picture that fades. Put it between an SSTV Receiver and a Picture Display.

    Persistence is the time in which the glow falls to a tenth. A few hundred seconds does what a time-exposed photograph did.

    Timing: Live goes on fading when the signal stops. Signal's time is for files: the output is the same on every run, and ends with the input.

    Control messages: persistence_s.

file_format: 1
