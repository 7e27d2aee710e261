# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_atv_modulator
label: ATV Modulator
category: '[SSTV Converter]/Television'
flags: [python]

parameters:
-   id: standard
    label: Standard
    dtype: string
    default: pal
    options: [pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524,
        pal-60, ntsc-4.43, ntsc-j]
    option_labels: [PAL, NTSC, SECAM, PAL-M, PAL-N, Monochrome 625, Monochrome 525,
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
    options: [am, fm]
    option_labels: [AM (vestigial sideband), FM]
-   id: system
    label: System
    dtype: string
    default: auto
    options: [auto, b, g, i, d, k, m, 'n', l]
    option_labels: [Usual for the standard, B, G, I, D, K, M, 'N', L]
    hide: ${ 'all' if modulation == 'fm' else 'none' }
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
-   id: live
    label: Audio Timing
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Live, Signal's time]
    hide: part

inputs:
-   label: composite
    dtype: float
-   label: audio
    dtype: float
    optional: true
-   domain: message
    id: control
    optional: true

outputs:
-   label: radio
    dtype: complex

asserts:
- ${ 2e6 <= sample_rate <= 200e6 }
- ${ modulation != 'fm' or 0.1e6 <= deviation_hz <= min(16e6, sample_rate / 2) }
- ${ audio_rate == 0 or 8000 <= audio_rate <= 192000 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.atv_modulator(
            standard=${standard}, sample_rate=${sample_rate}, modulation=${modulation}, system=${system},
            deviation_hz=${deviation_hz}, polarity=${polarity}, emphasis=${emphasis}, sound_hz=${sound_hz},
            audio_rate=${audio_rate}, live=${live})
    callbacks:
    - set_deviation_hz(${deviation_hz})
    - set_polarity(${polarity})
    - set_emphasis(${emphasis})

documentation: |-
    Puts composite video and its sound on a carrier at 0 Hz, so tune the radio to the vision carrier. The output never reaches full scale.

    AM is for television channels and 70 cm. The system sets the sidebands and the sound carrier.

    FM is for 24 cm, 3 cm and model aircraft. Sync tip and white lie the peak deviation on either side of the carrier, before emphasis.

    The audio input is optional, and has emphasis and a limiter. An Audio Rate of 0 leaves the sound carrier out.

    Audio Timing: Live is for a sound card, whose clock is not the radio's; the video never waits for it. Signal's time is for files, and keeps sound and picture exactly in step.

    Control messages, as (name . value): deviation_hz, polarity, emphasis.

file_format: 1
