# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_scan_converter
label: Scan Converter (Robot 400)
category: '[SSTV Converter]/Equipment'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: mains_hz
    label: Mains (Hz)
    dtype: int
    default: '60'
    options: ['60', '50']
-   id: jacks
    label: Inputs
    dtype: int
    default: '3'
    options: ['1', '2', '3', '4', '5']
    option_labels: [Receiver only, Up to microphone, Up to camera, Up to tape, All five]
    hide: part
-   id: memory_input
    label: Memory Input
    dtype: string
    default: receiver
    options: [receiver, tape, other, camera, grey-scale]
    option_labels: [Receiver, Tape, Other, Camera, Grey scale]
-   id: hold
    label: Hold
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Continue, Hold]
-   id: display
    label: Display
    dtype: string
    default: memory
    options: [memory, camera]
    option_labels: [Memory, Camera]
-   id: transmit_select
    label: Transmit Select
    dtype: string
    default: voice
    options: [voice, tape, other, memory, reverse]
    option_labels: [Voice, Tape, Other, Memory, Reverse]
-   id: level
    label: Level
    dtype: real
    default: '0.7'
    hide: part
-   id: receive_brightness
    label: Receive Brightness
    dtype: real
    default: '0'
    hide: part
-   id: receive_contrast
    label: Receive Contrast
    dtype: real
    default: '1'
    hide: part
-   id: snatch_brightness
    label: Snatch Brightness
    dtype: real
    default: '0'
    hide: part
-   id: snatch_contrast
    label: Snatch Contrast
    dtype: real
    default: '1'
    hide: part
-   id: width
    label: Width
    dtype: real
    default: '1'
    hide: part
-   id: memory_pixels
    label: Memory Pixels
    dtype: int
    default: '128'
    hide: part
-   id: memory_lines
    label: Memory Lines
    dtype: int
    default: '128'
    hide: part
-   id: memory_bits
    label: Memory Bits
    dtype: int
    default: '4'
    hide: part

inputs:
-   label: receiver
    dtype: float
-   label: microphone
    dtype: float
    hide: ${ jacks < 2 }
-   label: camera
    dtype: byte
    vlen: 4
    hide: ${ jacks < 3 }
-   label: tape
    dtype: float
    hide: ${ jacks < 4 }
-   label: other
    dtype: float
    hide: ${ jacks < 5 }
-   domain: message
    id: control
    optional: true

outputs:
-   label: transmitter
    dtype: float
-   label: display
    dtype: byte
    vlen: 4

asserts:
- ${ 8000 <= sample_rate <= 192000 }
- ${ 0 <= level <= 1 }
- ${ mains_hz in (50, 60) }
- ${ 1 <= jacks <= 5 }
- ${ -1 <= receive_brightness <= 1 and -1 <= snatch_brightness <= 1 }
- ${ 0 <= receive_contrast <= 4 and 0 <= snatch_contrast <= 4 }
- ${ 0.5 <= width <= 2 }
- ${ 8 <= memory_pixels <= 512 and 8 <= memory_lines <= 512 }
- ${ 1 <= memory_bits <= 8 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.scan_converter(
            sample_rate=${sample_rate}, mains_hz=${mains_hz}, hold=${hold},
            memory_input=${memory_input}, display=${display}, transmit_select=${transmit_select},
            level=${level}, receive_brightness=${receive_brightness},
            receive_contrast=${receive_contrast}, snatch_brightness=${snatch_brightness},
            snatch_contrast=${snatch_contrast}, width=${width}, memory_pixels=${memory_pixels},
            memory_lines=${memory_lines}, memory_bits=${memory_bits})
    callbacks:
    - set_hold(${hold})
    - set_memory_input(${memory_input})
    - set_display(${display})
    - set_transmit_select(${transmit_select})
    - set_level(${level})
    - set_receive_brightness(${receive_brightness})
    - set_receive_contrast(${receive_contrast})
    - set_snatch_brightness(${snatch_brightness})
    - set_snatch_contrast(${snatch_contrast})
    - set_width(${width})
    - set_memory_pixels(${memory_pixels})
    - set_memory_lines(${memory_lines})
    - set_memory_bits(${memory_bits})

documentation: |-
    The Robot 400. One memory of 128 x 128 x 4 bits is written from slow scan or a camera, shown as television, and sent as slow scan, all at once.

    The receiver input is the block's clock, and the camera is taken in step with it. Put a live Framestore after a camera that has a clock of its own.

    In Continue, slow scan is stored as it comes, and the camera or the grey scale is snatched at the start of each slow frame. In Hold, only the snatch message changes the memory.

    Transmit Select passes on the microphone, the tape or the other input, or sends the memory, as it is or reversed. The display blinks at the end of each frame sent.

    Width stretches received lines: use 1.11 for a 50 Hz station on a 60 Hz converter, and 0.9 for the opposite.

    Control messages: snatch, hold, memory_input, display, transmit_select, level, receive_brightness, receive_contrast, snatch_brightness, snatch_contrast, width, memory_pixels, memory_lines, memory_bits.

file_format: 1
