# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_video_amplifier
label: Video Amplifier
category: '[SSTV Converter]/Television'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate if samp_rate >= 2e6 else 16e6
-   id: gain
    label: Gain
    dtype: real
    default: '1'
-   id: fade
    label: Fade to Black
    dtype: real
    default: '0'
-   id: clamp
    label: Clamp
    dtype: bool
    default: 'True'

inputs:
-   label: composite
    dtype: float
-   domain: message
    id: control
    optional: true

outputs:
-   label: composite
    dtype: float

asserts:
- ${ 2e6 <= sample_rate <= 200e6 }
- ${ 0 <= gain <= 100 }
- ${ 0 <= fade <= 1 }

templates:
    imports: from gnuradio import sstvconv
    make: sstvconv.video_amplifier(sample_rate=${sample_rate}, gain=${gain}, fade=${fade}, clamp=${clamp})
    callbacks:
    - set_gain(${gain})
    - set_fade(${fade})
    - set_clamp(${clamp})

documentation: |-
    A processing amplifier for composite video of any standard. It has no delay.

    Clamp holds the back porch at 0 V, which removes an offset and hum.

    Gain multiplies the whole signal.

    Fade to Black runs from 0 to 1 and touches only the picture: sync, burst and teletext stay as they are.

    Control messages, as (name . value): gain, fade, clamp.

file_format: 1
