# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_framestore
label: Framestore
category: '[SSTV Converter]/Pictures'
flags: [python, throttle]

parameters:
-   id: width
    label: Width
    dtype: int
    default: '720'
-   id: height
    label: Height
    dtype: int
    default: '576'
-   id: frame_rate
    label: Frame Rate
    dtype: real
    default: '25'
    options: ['25', '30000/1001', '30']
    option_labels: [25 (625 lines), 29.97 (525 colour), 30 (525 monochrome)]
-   id: aspect
    label: Aspect
    dtype: real
    default: 4/3
    options: [4/3, 16/9, '1']
    option_labels: ['4:3', '16:9', '1:1']
    hide: part
-   id: live
    label: Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]
-   id: smooth
    label: Enlargement
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Smooth, Sharp]
    hide: part
-   id: hold
    label: Hold
    dtype: bool
    default: 'False'
    hide: part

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
- ${ 1 <= width <= 4096 }
- ${ 1 <= height <= 4096 }
- ${ 0.001 <= frame_rate <= 1000 }
- ${ aspect > 0 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.framestore(
            width=${width}, height=${height}, frame_rate=${frame_rate}, aspect=${aspect},
            live=${live}, smooth=${smooth}, hold=${hold})
    callbacks:
    - set_smooth(${smooth})
    - set_hold(${hold})

documentation: |-
    Turns any picture stream into frames of one raster and rate. A slow picture wipes down over the one before, and a picture of another shape gets black bars.

    Use 720 x 576 at 25 for 625-line television, and 720 x 480 at 29.97 for 525 lines.

    Timing: Live never waits for the input and repeats what it holds, so a sound card and a radio can share a flowgraph. Signal's time is for files: the output is the same on every run, and ends with the input.

    Control messages: hold, smooth, snatch (take the present picture and hold it), clear.

file_format: 1
