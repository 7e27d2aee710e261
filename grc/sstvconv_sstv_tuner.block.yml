# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sstv_tuner
label: SSTV Tuner
category: '[SSTV Converter]/Slow Scan'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: audio_rate
    label: Audio Rate
    dtype: real
    default: '48000'
-   id: offset_hz
    label: Offset (Hz)
    dtype: real
    default: '0'
-   id: span_hz
    label: Span (Hz)
    dtype: real
    default: '0'
-   id: signal
    label: Signal
    dtype: string
    default: auto
    options: [auto, fm, usb, lsb]
    option_labels: [Automatic, Narrow FM, Upper sideband, Lower sideband]
-   id: pinned
    label: Carrier
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Find and follow, Pinned at the offset]
    hide: ${ 'none' if pinned else 'part' }
-   id: detector
    label: Detector
    category: FM
    dtype: string
    default: auto
    options: [auto, coherent, discriminator]
    option_labels: [Automatic, Coherent, Discriminator]
    hide: ${ 'part' if detector == 'auto' else 'none' }
-   id: emphasis
    label: Sender's Emphasis
    category: FM
    dtype: string
    default: auto
    options: [auto, 'on', 'off']
    option_labels: [Automatic, 'On', 'Off']
    hide: ${ 'part' if emphasis == 'auto' else 'none' }
-   id: deviation_hz
    label: Deviation (Hz)
    category: FM
    dtype: real
    default: '0'
    hide: ${ 'none' if deviation_hz else 'part' }
-   id: access_tone_hz
    label: Access Tone (Hz)
    category: FM
    dtype: real
    default: '0'
    hide: ${ 'none' if access_tone_hz else 'part' }

inputs:
-   label: radio
    dtype: complex
-   domain: message
    id: control
    optional: true

outputs:
-   label: audio
    dtype: float
-   domain: message
    id: status
    optional: true

asserts:
- ${ 12000 <= sample_rate <= 20e6 }
- ${ 8000 <= audio_rate <= 192000 }
- ${ abs(offset_hz) <= sample_rate / 2 }
- ${ 0 <= span_hz <= 20e6 }
- ${ deviation_hz == 0 or 1000 <= deviation_hz <= 6000 }
- ${ access_tone_hz <= 0 or 60 <= access_tone_hz <= 260 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sstv_tuner(
            sample_rate=${sample_rate}, audio_rate=${audio_rate}, offset_hz=${offset_hz}, span_hz=${span_hz},
            signal=${signal}, pinned=${pinned}, detector=${detector}, emphasis=${emphasis},
            deviation_hz=${deviation_hz}, access_tone_hz=${access_tone_hz})
    callbacks:
    - set_offset_hz(${offset_hz})
    - set_span_hz(${span_hz})
    - set_signal(${signal})
    - set_pinned(${pinned})
    - set_detector(${detector})
    - set_emphasis(${emphasis})
    - set_deviation_hz(${deviation_hz})
    - set_access_tone_hz(${access_tone_hz})

documentation: |-
    Takes I and Q straight from an SDR, and gives audio for the SSTV Receiver or a loudspeaker. It finds the signal, tells narrow FM from either sideband, ignores the spike at 0 Hz, and follows Doppler shift. Weak FM is detected coherently, far below an FM receiver's threshold.

    It searches a Span about the Offset; a Span of 0 is the whole input. A Deviation or an Access Tone of 0 is measured, and an Access Tone of -1 is none.

    The status port gives a dictionary four times a second: signal, locked, sstv, offset_hz, cn0_db_hz and more. A Function Probe on status_text gives a line for a label.

    Control messages: offset_hz, span_hz, signal, pinned, detector, emphasis, deviation_hz, access_tone_hz.

file_format: 1
