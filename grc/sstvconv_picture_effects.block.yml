# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_picture_effects
label: Picture Effects
category: '[SSTV Converter]/Pictures'
flags: [python]

parameters:
-   id: freeze
    label: Freeze
    dtype: bool
    default: 'False'
-   id: mirror
    label: Mirror
    dtype: string
    default: none
    options: [none, horizontal, vertical, both]
    option_labels: [None, Left to right, Top to bottom, Both]
-   id: zoom
    label: Zoom
    dtype: real
    default: '1'
-   id: warp
    label: Warp
    dtype: real
    default: '0'
-   id: mosaic
    label: Mosaic
    dtype: int
    default: '1'
-   id: levels
    label: Levels
    dtype: int
    default: '256'
-   id: negative
    label: Negative
    dtype: bool
    default: 'False'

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
- ${ 0.25 <= zoom <= 16 }
- ${ -1 <= warp <= 1 }
- ${ 1 <= mosaic <= 256 }
- ${ 2 <= levels <= 256 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.picture_effects(
            freeze=${freeze}, mirror=${mirror}, zoom=${zoom}, warp=${warp}, mosaic=${mosaic},
            levels=${levels}, negative=${negative})
    callbacks:
    - set_freeze(${freeze})
    - set_mirror(${mirror})
    - set_zoom(${zoom})
    - set_warp(${warp})
    - set_mosaic(${mosaic})
    - set_levels(${levels})
    - set_negative(${negative})

documentation: |-
    A framestore's tricks, on pictures of any size. They act in the order shown.

    Freeze keeps the present picture. Zoom is about the middle, from 0.25 to 16. Warp goes from -1, which pinches the middle, to 1, which swells it. Mosaic is the side of a tile in pixels. Levels is the number of steps in each of red, green and blue: 16 is a 4-bit memory.

    After a change, a still or slow picture is sent again.

    Control messages: freeze, mirror, zoom, warp, mosaic, levels, negative.

file_format: 1
