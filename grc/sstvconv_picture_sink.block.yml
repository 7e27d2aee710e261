# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_picture_sink
label: Picture Sink
category: '[SSTV Converter]/Pictures'
flags: [python]

parameters:
-   id: path
    label: File or Folder
    dtype: file_save
    default: '"pictures/"'

inputs:
-   label: picture
    dtype: byte
    vlen: 4
-   domain: message
    id: control
    optional: true

outputs:
-   domain: message
    id: saved
    optional: true

asserts:
- ${ len(path) > 0 }

templates:
    imports: from gnuradio import sstvconv
    make: sstvconv.picture_sink(path=${path})
    callbacks:
    - set_path(${path})

documentation: |-
    Saves each finished picture, and the one in progress when the flowgraph stops.

    folder/ names each PNG by its UTC time and mode. a.png is followed by a-2.png, a-3.png and so on, and a.jpg likewise. a.y4m is a video. A name that is made up never replaces a file, and a picture appears whole or not at all. An endless pattern is saved once, and again when it changes, at most every 5 s.

    The saved port gives a dictionary for each picture: its file, and the receiver's report.

    Control message, as (name . value): path.

file_format: 1
