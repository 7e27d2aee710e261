# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_picture_source
label: Picture Source
category: '[SSTV Converter]/Pictures'
flags: [python, throttle]

parameters:
-   id: path
    label: File or Folder
    dtype: file_open
-   id: dwell_s
    label: Dwell (s)
    dtype: real
    default: '5'
-   id: repeat
    label: Repeat
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
-   id: live
    label: Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]

inputs:
-   domain: message
    id: control
    optional: true

outputs:
-   label: picture
    dtype: byte
    vlen: 4

asserts:
- ${ 0 <= dwell_s <= 86400 }
- ${ live or len(path) > 0 }

templates:
    imports: from gnuradio import sstvconv
    make: sstvconv.picture_source(path=${path}, dwell_s=${dwell_s}, repeat=${repeat}, live=${live})
    callbacks:
    - set_path(${path})
    - set_dwell_s(${dwell_s})

documentation: |-
    Plays a picture (PNG, JPEG), a folder of pictures as a slide show in name order, or a Y4M video. With ffmpeg installed it also plays other pictures, any video, and a webcam such as /dev/video0. It may also read a named pipe.

    Dwell is how long each still picture lasts. A photograph stands upright, and what is transparent is black.

    Timing: Live plays in real time, and at the end waits for a new file. Signal's time plays as fast as the pictures are taken, and ends.

    Control messages, as (name . value): path, dwell_s.

file_format: 1
