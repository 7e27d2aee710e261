# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_picture_gallery
label: QT GUI Picture Gallery
category: '[SSTV Converter]/Station'
flags: [python, need_qt_gui]

parameters:
-   id: folder
    label: Folder
    dtype: string
    default: '"~/Pictures/SSTV"'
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
-   label: picture
    dtype: byte
    vlen: 4

outputs:
-   domain: message
    id: saved
    optional: true
-   domain: message
    id: picked
    optional: true

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.picture_gallery(folder=${folder}, name=${name})
        ${ gui_hint() % ('self.' + id + '.widget()') }

documentation: |-
    Saves each picture in the folder, so it needs no Picture Sink, and shows all that the folder holds, newest first, with time, mode, callsign and SNR. A click enlarges a picture.

    The saved port gives the file and the receiver's report for each new picture, and the picked port for one whose Reply is clicked. Connect them to the Transmit Panel's heard and reply.

file_format: 1
