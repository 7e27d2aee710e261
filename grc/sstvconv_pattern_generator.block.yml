# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_pattern_generator
label: Pattern Generator
category: '[SSTV Converter]/Studio'
flags: [python, throttle]

parameters:
-   id: pattern
    label: Pattern
    dtype: string
    default: test-card
    options: [test-card, bars, bars-100, grey-scale, horizontal-lines, vertical-lines, grille, dots,
        chequerboard, moving, ball-and-fan]
    option_labels: [Test card, 75 % bars, 100 % bars, Grey scale, Horizontal lines, Vertical lines,
        Grille, Dots, Chequerboard, Moving, Ball and fan]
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
-   id: callsign
    label: Callsign
    dtype: string
    default: ''
    hide: ${ 'part' if pattern != 'test-card' else 'none' }
-   id: line1
    label: Line 1
    dtype: string
    default: ''
    hide: part
-   id: line2
    label: Line 2
    dtype: string
    default: ''
    hide: part
-   id: logo
    label: Logo
    dtype: file_open
    default: ''
    hide: part
-   id: photograph
    label: Photograph
    dtype: file_open
    default: ''
    hide: ${ 'none' if photograph else 'part' }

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
- ${ max(len(callsign), len(line1), len(line2)) <= 1000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.pattern_generator(
            pattern=${pattern}, width=${width}, height=${height}, frame_rate=${frame_rate},
            aspect=${aspect}, live=${live}, frames=${frames}, callsign=${callsign}, line1=${line1},
            line2=${line2}, logo=${logo}, photograph=${photograph})
    callbacks:
    - set_pattern(${pattern})
    - set_callsign(${callsign})
    - set_line1(${line1})
    - set_line2(${line2})
    - set_logo(${logo})
    - set_photograph(${photograph})

documentation: |-
    Draws a test pattern or the test card, at any raster.

    Use 720 x 576 at 25 for 625-line television, and 720 x 480 at 29.97 for 525 lines. For SSTV, use the mode's size and one still picture.

    The test card carries the callsign, two lines of text, and a logo from a picture file. Text that is too long for its place is drawn smaller.

    Photograph is a picture file, cropped to fit, that takes the place of all that stands still in the pattern. Choosing a pattern removes it.

    Timing: Live keeps to real time, and sends a still again whenever it changes. Signal's time goes as fast as the flowgraph takes it, and ends after one still. Frames ends a video after that many; 0 is endless.

    Control messages: pattern, callsign, line1, line2, logo, photograph.

file_format: 1
