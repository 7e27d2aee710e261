# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_atv_demodulator
label: ATV Demodulator
category: '[SSTV Converter]/Television'
flags: [python]

parameters:
-   id: standard
    label: Standard
    dtype: string
    default: pal
    options: [auto, pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524,
        pal-60, ntsc-4.43, ntsc-j]
    option_labels: [Automatic, PAL, NTSC, SECAM, PAL-M, PAL-N, Monochrome 625, Monochrome 525,
        PAL 624 progressive, NTSC 524 progressive, Monochrome 624 progressive, Monochrome 524 progressive,
        PAL-60, NTSC-4.43, NTSC-J]
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate if samp_rate >= 2e6 else 16e6
-   id: modulation
    label: Modulation
    dtype: string
    default: am
    options: [auto, am, fm]
    option_labels: [Automatic, AM (vestigial sideband), FM]
-   id: system
    label: System
    dtype: string
    default: auto
    options: [auto, b, g, i, d, k, m, 'n', l]
    option_labels: [Automatic, B, G, I, D, K, M, 'N', L]
    hide: ${ 'none' if modulation == 'am' else 'all' }
-   id: deviation_hz
    label: Peak Deviation (Hz)
    dtype: real
    default: 4e6
    hide: ${ 'none' if modulation == 'fm' else 'all' }
-   id: polarity
    label: Polarity
    dtype: string
    default: positive
    options: [positive, negative]
    option_labels: [Positive (white is high), Negative (white is low)]
    hide: ${ 'part' if modulation == 'fm' else 'all' }
-   id: emphasis
    label: CCIR 405 Emphasis
    dtype: bool
    default: 'True'
    hide: ${ 'part' if modulation == 'fm' else 'all' }
-   id: sound_hz
    label: Sound Subcarrier (Hz)
    dtype: real
    default: 6e6
    hide: ${ 'part' if modulation == 'fm' else 'all' }
-   id: audio_rate
    label: Audio Rate
    dtype: real
    default: '48000'
-   id: interpolation
    label: Interpolation
    dtype: int
    default: '1'
    options: ['1', '2']
    option_labels: [None, Twice the sample rate]
    hide: part

inputs:
-   label: radio
    dtype: complex
-   domain: message
    id: control
    optional: true

outputs:
-   label: composite
    dtype: float
-   label: audio
    dtype: float
    optional: true
    hide: ${ audio_rate == 0 }
-   domain: message
    id: status
    optional: true

asserts:
- ${ 2e6 <= sample_rate <= 200e6 }
- ${ modulation != 'fm' or 0.1e6 <= deviation_hz <= min(16e6, sample_rate / 2) }
- ${ audio_rate == 0 or 8000 <= audio_rate <= 192000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.atv_demodulator(
            standard=${standard}, sample_rate=${sample_rate}, modulation=${modulation}, system=${system},
            deviation_hz=${deviation_hz}, polarity=${polarity}, emphasis=${emphasis}, sound_hz=${sound_hz},
            audio_rate=${audio_rate}, interpolation=${interpolation})
    callbacks:
    - set_deviation_hz(${deviation_hz})
    - set_polarity(${polarity})
    - set_emphasis(${emphasis})

documentation: |-
    Turns a television signal into composite video, in volts with blanking at 0, and its sound. The carrier may be anywhere in the band, at any level, and the spectrum may be mirrored.

    With Modulation and Standard on Automatic, everything is worked out from the signal, in about 50 ms. What is set here rules, and a warning is logged if the signal plainly disagrees. The status port sends a dictionary for each signal that is found.

    Interpolation doubles the composite output's sample rate, so that a channel in 8 MS/s keeps its colour. Give the Composite Decoder the doubled rate.

    AM is detected synchronously, with the Nyquist slope of the chosen system, and ghosts are cancelled.

    FM: set the deviation, polarity and emphasis as the transmitter has them. A wrong polarity gives no picture; a wrong deviation only changes the level, which the Composite Decoder puts right.

    The audio output is optional. An Audio Rate of 0 leaves the sound out, and allows a lower sample rate.

    Control messages, as (name . value): deviation_hz, polarity, emphasis.

file_format: 1
