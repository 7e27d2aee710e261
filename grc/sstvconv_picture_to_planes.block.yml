# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_picture_to_planes
label: Picture to Planes
category: '[SSTV Converter]/Pictures'
flags: [python]

parameters:
-   id: width
    label: Width
    dtype: int
    default: '720'
-   id: height
    label: Height
    dtype: int
    default: '576'
-   id: aspect
    label: Aspect
    dtype: real
    default: 4/3
    options: [4/3, 16/9, '1']
    option_labels: ['4:3', '16:9', '1:1']
    hide: part

inputs:
-   label: picture
    dtype: byte
    vlen: 4

outputs:
-   label: Y
    dtype: byte
-   label: U
    dtype: byte
    optional: true
-   label: V
    dtype: byte
    optional: true

asserts:
- ${ 1 <= width <= 4096 }
- ${ 1 <= height <= 4096 }
- ${ aspect > 0 }

templates:
    imports: from gnuradio import sstvconv
    make: sstvconv.picture_to_planes(width=${width}, height=${height}, aspect=${aspect})

documentation: |-
    Makes a frame for the Video SDL Sink from each finished picture. Give that sink byte input, three channels, and the same width and height. Connect Y alone for monochrome.

    To watch a slow picture arrive, put a Framestore first.

file_format: 1
