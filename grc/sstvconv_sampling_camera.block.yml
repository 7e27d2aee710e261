# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sampling_camera
label: Sampling Camera
category: '[SSTV Converter]/Equipment'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: mode
    label: Mode
    dtype: string
    default: classic-60
    options: [classic-60, classic-50, robot400-60, robot400-50, macdonald-am, classic-60-interlaced,
        classic-50-interlaced]
-   id: level
    label: Level
    dtype: real
    default: '0.7'
-   id: shutter
    label: Shutter
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: flying_spot
    label: Flying Spot
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']

inputs:
-   label: picture
    dtype: byte
    vlen: 4
-   domain: message
    id: control
    optional: true

outputs:
-   label: audio
    dtype: float

asserts:
- ${ 8000 <= sample_rate <= 192000 }
- ${ 0 <= level <= 1 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sampling_camera(
            sample_rate=${sample_rate}, mode=${mode}, level=${level}, shutter=${shutter},
            flying_spot=${flying_spot})
    callbacks:
    - set_mode(${mode})
    - set_level(${level})
    - set_shutter(${shutter})
    - set_flying_spot(${flying_spot})

documentation: |-
    Fast scan to slow scan with no memory. Each slow line is taken from the live picture, so that whatever moves is bent. The picture is cropped to the mode's shape. Any mode's name may be typed.

    Shutter exposes once, at the start of each frame, as a slow-scan vidicon did.

    Flying Spot takes the picture for a photographic negative, and sends the positive.

    Control messages: mode (from the next frame), level, shutter, flying_spot.

file_format: 1
