# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_teletext_generator
label: Teletext Generator
category: '[SSTV Converter]/Studio'
flags: [python, throttle]

parameters:
-   id: path
    label: File
    dtype: file_open
    default: ''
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
    options: ['25', 30000/1001, '30', '0']
    option_labels: [25 (625 lines), 29.97 (525 colour), 30 (525 monochrome), One still picture]
-   id: aspect
    label: Aspect
    dtype: real
    default: 4/3
    options: [4/3, 5/4, 16/9, '1']
    option_labels: ['4:3', '5:4', '16:9', '1:1']
    hide: part
-   id: live
    label: Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]
-   id: frames
    label: Frames
    dtype: int
    default: '0'
    hide: ${ 'all' if frame_rate == 0 else 'none' if frames else 'part' }
-   id: text
    label: Text
    dtype: string
    default: ''
    hide: ${ 'all' if path else 'part' }
-   id: display
    label: Display
    dtype: string
    default: page
    options: [page, mix, boxes]
    option_labels: [Page, Mix, Boxes only]
-   id: reveal
    label: Reveal
    dtype: bool
    default: 'False'
    hide: part

inputs:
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
- ${ frame_rate == 0 or 0.001 <= frame_rate <= 1000 }
- ${ aspect > 0 }
- ${ frames >= 0 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.teletext_generator(
            path=${path}, width=${width}, height=${height}, frame_rate=${frame_rate},
            aspect=${aspect}, live=${live}, frames=${frames}, text=${text}, display=${display},
            reveal=${reveal})
    callbacks:
    - set_path(${path})
    - set_text(${text})
    - set_display(${display})
    - set_reveal(${reveal})

documentation: |-
    Shows teletext pages as the SAA5050 character generator does, at any raster: 25 rows of 40 characters.

    File is plain text, a .tti file, or an EPROM image with 64-byte rows in binary or Intel HEX. If it holds several pages, they are shown in turn. With no file, Text is the page; write \n between its rows.

    Mix and Boxes only leave the background transparent, for the Vision Mixer's key. Reveal shows concealed characters.

    Timing: Live keeps to real time, and sends a still again whenever it changes. Signal's time goes as fast as the flowgraph takes it, and ends after one still. Frames ends a video after that many; 0 is endless.

    Control messages: path, text, display, reveal.

file_format: 1
