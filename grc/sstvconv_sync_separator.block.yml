# SPDX-License-Identifier: GPL-3.0-or-later
id: sstvconv_sync_separator
label: Sync Separator
category: '[SSTV Converter]/Slow Scan'
flags: [python]

parameters:
-   id: mode
    label: Mode
    dtype: string
    default: auto
    options: [auto, martin1, martin2, martin3, martin4, scottie1, scottie2, scottie3, scottie4,
        scottie-dx, robot24, robot36, robot72, robot-bw8, robot-bw12, robot-bw24, sc2-60, sc2-120,
        sc2-180, pd50, pd90, pd120, pd160, pd180, pd240, pd290, pasokon3, pasokon5, pasokon7, mp73,
        mp115, mp140, mp175, mr73, mr90, mr115, mr140, mr175, ml180, ml240, ml280, ml320, mp73-n,
        mp110-n, mp140-n, mc110-n, mc140-n, mc180-n, avt90, classic-60, classic-50, robot400-60,
        robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced,
        avt24, avt94, fax480, robot-bw36, sc1-24, sc1-48, sc1-48q, sc1-96, sc2-30]
-   id: plain
    label: Circuit
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [Modern, Plain]
    hide: ${ 'none' if plain else 'part' }

inputs:
-   label: frequency
    dtype: float
-   label: envelope
    dtype: float
-   domain: message
    id: control
    optional: true

outputs:
-   label: frequency
    dtype: float
-   label: envelope
    dtype: float
-   label: pulses
    dtype: float
    optional: true

templates:
    imports: from gnuradio import sstvconv
    make: |-
        sstvconv.sync_separator(
            mode=${mode}, plain=${plain})
    callbacks:
    - set_mode(${mode})

documentation: |-
    Finds pictures and their lines in a Discriminator's output, and passes it on with the tags sstv_picture, sstv_line and sstv_end for a Line Sampler. The pulses output is 1 where it takes a sync pulse to be.

    The Plain circuit places each line by a fixed threshold, runs free at the nominal rate when no pulse crosses it, and does not tune.

    Control messages: mode.

file_format: 1
