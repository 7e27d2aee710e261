# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sync_generator
label: Sync Generator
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
-   id: genlock
    label: Timing
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Free-running, Genlock]
-   id: outputs
    label: Outputs
    dtype: raw
    default: "['black-and-burst']"
    options: ["['black-and-burst']", "['sync']", "['sync', 'blanking', 'burst-gate']",
        "['sync', 'blanking', 'line-drive', 'field-drive', 'burst-gate', 'clamp', 'ident', 'black-and-burst']"]
    option_labels: [Black and burst, Sync, 'Sync, blanking and burst gate', All eight]

inputs:
-   label: composite
    dtype: float
    hide: ${ not genlock }

outputs:
-   label: out
    dtype: float
    multiplicity: ${ len(outputs) }

asserts:
- ${ 2e6 <= sample_rate <= 200e6 }
- ${ 1 <= len(outputs) <= 8 }
- ${ set(outputs) <= {'sync', 'blanking', 'line-drive', 'field-drive', 'burst-gate', 'clamp', 'ident', 'black-and-burst'} }

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sync_generator(
            standard=${standard}, sample_rate=${sample_rate}, outputs=${outputs}, genlock=${genlock})

documentation: |-
    Makes the timing signals of a standard, with the same code as the Composite Encoder.

    Outputs is a list of names, one for each port. These are 1 during the pulse and otherwise 0: sync, blanking, line-drive, field-drive, burst-gate, clamp, ident. black-and-burst is composite video, in volts.

    Genlock follows the lines, fields, subcarrier phase and ident of the input, with no delay, and runs free while there is none. Free-running, it needs a radio or a Throttle to pace it.

file_format: 1
