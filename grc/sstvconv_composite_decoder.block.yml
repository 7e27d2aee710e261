# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_composite_decoder
label: Composite Decoder
category: '[SSTV Converter]/Television'
flags: [python]

parameters:
-   id: standard
    label: Standard
    dtype: string
    default: auto
    options: [auto, pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524,
        pal-60, ntsc-4.43, ntsc-j]
    option_labels: [Automatic, PAL, NTSC, SECAM, PAL-M, PAL-N, Monochrome 625, Monochrome 525,
        PAL 624 progressive, NTSC 524 progressive, Monochrome 624 progressive, Monochrome 524 progressive,
        PAL-60, NTSC-4.43, NTSC-J]
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate if samp_rate >= 2e6 else 16e6
-   id: agc
    label: Gain Control
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Automatic, Fixed]
    hide: part
-   id: denoise
    label: Noise Reduction
    dtype: bool
    default: 'True'
    hide: part
-   id: quality
    label: Quality
    dtype: string
    default: fast
    options: [fast, best]
    option_labels: [Fast, Best]

inputs:
-   label: composite
    dtype: float
-   domain: message
    id: control
    optional: true

outputs:
-   label: picture
    dtype: byte
    vlen: 4
-   domain: message
    id: status
    optional: true

asserts:
- ${ 2e6 <= sample_rate <= 200e6 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.composite_decoder(
            standard=${standard}, sample_rate=${sample_rate}, agc=${agc}, denoise=${denoise},
            quality=${quality})
    callbacks:
    - set_agc(${agc})
    - set_denoise(${denoise})
    - set_quality(${quality})

documentation: |-
    Decodes composite video into frames, 720 pixels wide. With no signal it shows snow. With a Framestore after it, it is a synchroniser and a standards converter.

    Automatic tells every standard that the sample rate can hold: all of them from 10.6 MS/s. It also takes home computers, consoles, discs, tapes and inverted video.

    Gain Control: Automatic takes the input at any level. Fixed takes it as volts.

    Noise Reduction averages the still parts of a noisy picture over up to eight frames. It leaves a clean picture alone.

    Quality: Best parts luma from chroma across fields and frames, for finer detail and less false colour. It takes several times the processor time.

    The status port sends a dictionary whenever the signal comes, goes or changes standard: locked, time, and with a signal also standard, snr_db, clock_ppm, line_hz, field_lines and inverted.

    Control messages, as (name . value): agc, denoise, quality.

file_format: 1
