# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sdr_source
label: SDR Source
category: '[SSTV Converter]/Radios'
flags: [python, throttle]

parameters:
-   id: device
    label: Soapy Driver
    dtype: string
    default: rtlsdr
-   id: frequency_hz
    label: Frequency (Hz)
    dtype: real
    default: 145.8e6
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: samp_rate
-   id: offset_hz
    label: Offset (Hz)
    dtype: real
    default: 200e3
-   id: gain_db
    label: Gain (dB)
    dtype: real
    default: '30'
    hide: part
-   id: antenna
    label: Antenna
    dtype: string
    default: '""'
    hide: ${ 'none' if antenna else 'part' }
-   id: least_rate
    label: Least Radio Rate
    dtype: real
    default: '0'
    hide: part
-   id: slider
    label: Gain Slider
    dtype: enum
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes (QT GUI)']
    hide: part
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: ${ 'part' if slider == 'True' else 'all' }

outputs:
-   label: radio
    dtype: complex

asserts:
- ${ sample_rate > 0 }
- ${ abs(offset_hz) < max(sample_rate, 1e6) / 2 }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sdr_source(
            device=${device}, frequency_hz=${frequency_hz}, sample_rate=${sample_rate}, offset_hz=${offset_hz},
            gain_db=${gain_db}, antenna=${antenna}, least_rate=${least_rate})
        % if slider == 'True':
        ${ gui_hint() % ('self.' + id + '.widget()') }
        % endif
    callbacks:
    - set_frequency_hz(${frequency_hz})
    - set_gain_db(${gain_db})

documentation: |-
    Receives with any SoapySDR radio. The radio is tuned the Offset below the Frequency, so the signal comes out at the Offset, clear of the spike at 0 Hz.

    It runs the radio at a rate that the radio is made for, resamples if that is not the Sample Rate, and sets the bandwidth to match. The Gain is held within the radio's own range, which the slider spans. An empty Antenna leaves the driver's choice.

    A radio that is too slow is refused, unless it reaches the Least Radio Rate: it then carries the lower part of the signal, as is enough for monochrome AM television.

file_format: 1
