# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_caption
label: Caption
category: '[SSTV Converter]/Studio'
flags: [python]

parameters:
-   id: text
    label: Text
    dtype: string
    default: N0CALL
-   id: position
    label: Position
    dtype: string
    default: bottom
    options: [top, middle, bottom, repeat]
    option_labels: [Top, Middle, Bottom, Repeated]
-   id: style
    label: Style
    dtype: string
    default: box
    options: [box, outline]
    option_labels: [Box, Outline]
    hide: part
-   id: size
    label: Size
    dtype: real
    default: '0.14'
    hide: part
-   id: colour
    label: Colour
    dtype: string
    default: white
    options: [white, yellow, cyan, green, magenta, orange, red, blue, black]
    option_labels: [White, Yellow, Cyan, Green, Magenta, Orange, Red, Blue, Black]
    hide: part
-   id: utc
    label: UTC
    dtype: string
    default: 'off'
    options: ['off', time, date]
    option_labels: ['Off', Time, Date and time]
    hide: part
-   id: font
    label: Font
    dtype: string
    default: ''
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
- ${ len(text) <= 1000 }
- ${ 0.02 <= size <= 0.7 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.caption(
            text=${text}, position=${position}, style=${style}, size=${size}, colour=${colour},
            utc=${utc}, font=${font})
    callbacks:
    - set_text(${text})
    - set_position(${position})
    - set_style(${style})
    - set_size(${size})
    - set_colour(${colour})
    - set_utc(${utc})

documentation: |-
    Puts text in any script on pictures of any size.

    Write \n for a new line. Long lines are wrapped, and text that still does not fit is drawn smaller. A character that no installed font has is shown as a box.

    Size is the type's, as a part of the picture's height. The default can be read on a weak SSTV picture; 0.06 suits television. Colour may also be #rrggbb. Font is a name such as DejaVu Serif:bold, or empty for the system's bold sans-serif.

    After a change, a still or slow picture is sent again with the new caption.

    Control messages: text, position, style, size, colour, utc.

file_format: 1
