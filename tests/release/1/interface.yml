cpp:
  'atv_demodulator.h: sptr make': ['const std::string &standard = "pal"', double sample_rate = 16e6, 'const std::string
      &modulation = "am"', 'const std::string &system = "auto"', double deviation_hz = 4e6, 'const std::string &polarity
      = "positive"', bool emphasis = true, double sound_hz = 6e6, double audio_rate = 48000]
  'atv_demodulator.h: void set_deviation_hz': [double deviation_hz]
  'atv_demodulator.h: void set_polarity': ['const std::string &polarity']
  'atv_demodulator.h: void set_emphasis': [bool emphasis]
  'atv_modulator.h: sptr make': ['const std::string &standard = "pal"', double sample_rate = 16e6, 'const std::string
      &modulation = "am"', 'const std::string &system = "auto"', double deviation_hz = 4e6, 'const std::string &polarity
      = "positive"', bool emphasis = true, double sound_hz = 6e6, double audio_rate = 48000, bool live = false]
  'atv_modulator.h: void set_deviation_hz': [double deviation_hz]
  'atv_modulator.h: void set_polarity': ['const std::string &polarity']
  'atv_modulator.h: void set_emphasis': [bool emphasis]
  'caption.h: sptr make': ['const std::string &text = ""', 'const std::string &position = "bottom"', 'const std::string
      &style = "box"', double size = 0.14, 'const std::string &colour = "white"', 'const std::string &utc = "off"',
    'const std::string &font = ""']
  'caption.h: void set_text': ['const std::string &text']
  'caption.h: void set_position': ['const std::string &position']
  'caption.h: void set_style': ['const std::string &style']
  'caption.h: void set_size': [double size]
  'caption.h: void set_colour': ['const std::string &colour']
  'caption.h: void set_utc': ['const std::string &utc']
  'composite_decoder.h: sptr make': ['const std::string &standard = "auto"', double sample_rate = 16e6, bool agc
      = true, bool denoise = true]
  'composite_decoder.h: void set_agc': [bool agc]
  'composite_decoder.h: void set_denoise': [bool denoise]
  'composite_encoder.h: sptr make': ['const std::string &standard = "pal"', double sample_rate = 16e6]
  'discriminator.h: sptr make': [double sample_rate = 48000, bool plain = false]
  'framestore.h: sptr make': [int width = 720, int height = 576, double frame_rate = 25, double aspect = 4.0 / 3,
    bool live = false, bool smooth = true, bool hold = false]
  'framestore.h: void set_hold': [bool hold]
  'framestore.h: void set_smooth': [bool smooth]
  'framestore.h: void snatch': []
  'framestore.h: void clear': []
  'ident_sequencer.h: sptr make': [int cards = 2, int width = 720, int height = 576, double frame_rate = 25, double
      aspect = 4.0 / 3, bool live = false, 'const std::string &mode = "auto"', double dwell_s = 5, double interval_s
      = 0]
  'ident_sequencer.h: void set_mode': ['const std::string &mode']
  'ident_sequencer.h: void set_dwell_s': [double dwell_s]
  'ident_sequencer.h: void set_interval_s': [double interval_s]
  'ident_sequencer.h: void identify': []
  'line_sampler.h: sptr make': [bool restore = true, bool combine = false, bool full_range = false, bool plain =
      false]
  'line_sampler.h: void set_restore': [bool restore]
  'line_sampler.h: void set_combine': [bool combine]
  'line_sampler.h: void set_full_range': [bool full_range]
  'pattern_generator.h: sptr make': ['const std::string &pattern = "test-card"', int width = 720, int height = 576,
    double frame_rate = 25, double aspect = 4.0 / 3, bool live = false, int64_t frames = 0, 'const std::string &callsign
      = ""', 'const std::string &line1 = ""', 'const std::string &line2 = ""', 'const std::string &logo = ""']
  'pattern_generator.h: void set_pattern': ['const std::string &pattern']
  'pattern_generator.h: void set_callsign': ['const std::string &callsign']
  'pattern_generator.h: void set_line1': ['const std::string &line1']
  'pattern_generator.h: void set_line2': ['const std::string &line2']
  'pattern_generator.h: void set_logo': ['const std::string &logo']
  'phosphor.h: sptr make': [double persistence_s = 10, double frame_rate = 25, bool live = false]
  'phosphor.h: void set_persistence_s': [double persistence_s]
  'picture_effects.h: sptr make': [bool freeze = false, 'const std::string &mirror = "none"', double zoom = 1, double
      warp = 0, int mosaic = 1, int levels = 256, bool negative = false]
  'picture_effects.h: void set_freeze': [bool freeze]
  'picture_effects.h: void set_mirror': ['const std::string &mirror']
  'picture_effects.h: void set_zoom': [double zoom]
  'picture_effects.h: void set_warp': [double warp]
  'picture_effects.h: void set_mosaic': [int mosaic]
  'picture_effects.h: void set_levels': [int levels]
  'picture_effects.h: void set_negative': [bool negative]
  'picture_sink.h: sptr make': ['const std::string &path']
  'picture_sink.h: void set_path': ['const std::string &path']
  'picture_source.h: sptr make': ['const std::string &path', double dwell_s = 5, bool repeat = false, bool live
      = false]
  'picture_source.h: void set_path': ['const std::string &path']
  'picture_source.h: void set_dwell_s': [double dwell_s]
  'picture_to_planes.h: sptr make': [int width = 720, int height = 576, double aspect = 4.0 / 3]
  'sampling_camera.h: sptr make': [double sample_rate = 48000, 'const std::string &mode = "classic-60"', double
      level = 0.7, bool shutter = false, bool flying_spot = false]
  'sampling_camera.h: void set_mode': ['const std::string &mode']
  'sampling_camera.h: void set_level': [double level]
  'sampling_camera.h: void set_shutter': [bool shutter]
  'sampling_camera.h: void set_flying_spot': [bool flying_spot]
  'scan_converter.h: sptr make': [double sample_rate = 48000, int mains_hz = 60, 'const std::string &memory_input
      = "receiver"', bool hold = false, 'const std::string &display = "memory"', 'const std::string &transmit_select
      = "voice"', double level = 0.7, double receive_brightness = 0, double receive_contrast = 1, double snatch_brightness
      = 0, double snatch_contrast = 1, double width = 1, int memory_pixels = 128, int memory_lines = 128, int memory_bits
      = 4]
  'scan_converter.h: void set_memory_input': ['const std::string &memory_input']
  'scan_converter.h: void set_hold': [bool hold]
  'scan_converter.h: void snatch': []
  'scan_converter.h: void set_display': ['const std::string &display']
  'scan_converter.h: void set_transmit_select': ['const std::string &transmit_select']
  'scan_converter.h: void set_level': [double level]
  'scan_converter.h: void set_receive_brightness': [double brightness]
  'scan_converter.h: void set_receive_contrast': [double contrast]
  'scan_converter.h: void set_snatch_brightness': [double brightness]
  'scan_converter.h: void set_snatch_contrast': [double contrast]
  'scan_converter.h: void set_width': [double width]
  'scan_converter.h: void set_memory_pixels': [int pixels]
  'scan_converter.h: void set_memory_lines': [int lines]
  'scan_converter.h: void set_memory_bits': [int bits]
  'sstv_modulator.h: sptr make': [double sample_rate = 48000, 'const std::string &mode = "martin1"', double level
      = 0.7, 'const std::string &station_id = ""', bool keying_tones = false, int repeats = 1, 'const std::string
      &fit = "crop"', bool full_range = false, bool analytic = false, bool transmit = true]
  'sstv_modulator.h: void set_mode': ['const std::string &mode']
  'sstv_modulator.h: void set_level': [double level]
  'sstv_modulator.h: void set_station_id': ['const std::string &station_id']
  'sstv_modulator.h: void set_transmit': [bool transmit]
  'sstv_receiver.h: sptr make': [double sample_rate = 48000, 'const std::string &mode = "auto"', bool restore =
      true, bool combine = false, bool full_range = false, bool plain = false]
  'sstv_receiver.h: void set_mode': ['const std::string &mode']
  'sstv_receiver.h: void set_restore': [bool restore]
  'sstv_receiver.h: void set_combine': [bool combine]
  'sstv_receiver.h: void set_full_range': [bool full_range]
  'sync_generator.h: sptr make': ['const std::string &standard = "pal"', double sample_rate = 16e6, 'const std::vector<std::string>
      &outputs = {"black-and-burst"}', bool genlock = false]
  'sync_separator.h: sptr make': ['const std::string &mode = "auto"', bool plain = false]
  'sync_separator.h: void set_mode': ['const std::string &mode']
  'teletext_generator.h: sptr make': ['const std::string &path = ""', int width = 720, int height = 576, double
      frame_rate = 25, double aspect = 4.0 / 3, bool live = false, int64_t frames = 0, 'const std::string &text
      = ""', 'const std::string &display = "page"', bool reveal = false]
  'teletext_generator.h: void set_path': ['const std::string &path']
  'teletext_generator.h: void set_text': ['const std::string &text']
  'teletext_generator.h: void set_display': ['const std::string &display']
  'teletext_generator.h: void set_reveal': [bool reveal]
  'video_amplifier.h: sptr make': [double sample_rate = 16e6, double gain = 1, double fade = 0, bool clamp = true]
  'video_amplifier.h: void set_gain': [double gain]
  'video_amplifier.h: void set_fade': [double fade]
  'video_amplifier.h: void set_clamp': [bool clamp]
  'vision_mixer.h: sptr make': [int inputs = 2, int width = 720, int height = 576, double frame_rate = 25, double
      aspect = 4.0 / 3, bool live = false, int programme = 0, int preview = 0, 'const std::string &transition =
      "cut"', double transition_s = 1, int inset = -1, int key = -1, bool black = false, 'const std::vector<int>
      &requests = {}']
  'vision_mixer.h: void set_programme': [int programme]
  'vision_mixer.h: void set_preview': [int preview]
  'vision_mixer.h: void take': []
  'vision_mixer.h: void set_transition': ['const std::string &transition']
  'vision_mixer.h: void set_transition_s': [double transition_s]
  'vision_mixer.h: void set_inset': [int inset]
  'vision_mixer.h: void set_key': [int key]
  'vision_mixer.h: void set_black': [bool black]
  'vision_mixer.h: void set_requests': ['const std::vector<int> &requests']
  'vision_mixer.h: void request': [int input]
  'vision_mixer.h: void release': [int input]
python:
  atv_demodulator.__init__: [standard = 'pal', sample_rate = 16000000.0, modulation = 'am', system = 'auto', deviation_hz
      = 4000000.0, polarity = 'positive', emphasis = True, sound_hz = 6000000.0, audio_rate = 48000.0]
  atv_demodulator.set_deviation_hz: [deviation_hz]
  atv_demodulator.set_emphasis: [emphasis]
  atv_demodulator.set_polarity: [polarity]
  atv_modulator.__init__: [standard = 'pal', sample_rate = 16000000.0, modulation = 'am', system = 'auto', deviation_hz
      = 4000000.0, polarity = 'positive', emphasis = True, sound_hz = 6000000.0, audio_rate = 48000.0, live = False]
  atv_modulator.set_deviation_hz: [deviation_hz]
  atv_modulator.set_emphasis: [emphasis]
  atv_modulator.set_polarity: [polarity]
  caption.__init__: [text = '', position = 'bottom', style = 'box', size = 0.14, colour = 'white', utc = 'off',
    font = '']
  caption.set_colour: [colour]
  caption.set_position: [position]
  caption.set_size: [size]
  caption.set_style: [style]
  caption.set_text: [text]
  caption.set_utc: [utc]
  composite_decoder.__init__: [standard = 'auto', sample_rate = 16000000.0, agc = True, denoise = True]
  composite_decoder.set_agc: [agc]
  composite_decoder.set_denoise: [denoise]
  composite_encoder.__init__: [standard = 'pal', sample_rate = 16000000.0]
  discriminator.__init__: [sample_rate = 48000.0, plain = False]
  framestore.__init__: [width = 720, height = 576, frame_rate = 25.0, aspect = 1.3333333333333333, live = False,
    smooth = True, hold = False]
  framestore.clear: []
  framestore.set_hold: [hold]
  framestore.set_smooth: [smooth]
  framestore.snatch: []
  ident_sequencer.__init__: [cards = 2, width = 720, height = 576, frame_rate = 25.0, aspect = 1.3333333333333333,
    live = False, mode = 'auto', dwell_s = 5.0, interval_s = 0.0]
  ident_sequencer.identify: []
  ident_sequencer.set_dwell_s: [dwell_s]
  ident_sequencer.set_interval_s: [interval_s]
  ident_sequencer.set_mode: [mode]
  line_sampler.__init__: [restore = True, combine = False, full_range = False, plain = False]
  line_sampler.set_combine: [combine]
  line_sampler.set_full_range: [full_range]
  line_sampler.set_restore: [restore]
  pattern_generator.__init__: [pattern = 'test-card', width = 720, height = 576, frame_rate = 25.0, aspect = 1.3333333333333333,
    live = False, frames = 0, callsign = '', line1 = '', line2 = '', logo = '']
  pattern_generator.set_callsign: [callsign]
  pattern_generator.set_line1: [line1]
  pattern_generator.set_line2: [line2]
  pattern_generator.set_logo: [logo]
  pattern_generator.set_pattern: [pattern]
  phosphor.__init__: [persistence_s = 10.0, frame_rate = 25.0, live = False]
  phosphor.set_persistence_s: [persistence_s]
  picture_display.__init__: [name = '', smooth = True, parent = None]
  picture_display.set_smooth: [smooth]
  picture_display.widget: []
  picture_effects.__init__: [freeze = False, mirror = 'none', zoom = 1.0, warp = 0.0, mosaic = 1, levels = 256,
    negative = False]
  picture_effects.set_freeze: [freeze]
  picture_effects.set_levels: [levels]
  picture_effects.set_mirror: [mirror]
  picture_effects.set_mosaic: [mosaic]
  picture_effects.set_negative: [negative]
  picture_effects.set_warp: [warp]
  picture_effects.set_zoom: [zoom]
  picture_sink.__init__: [path]
  picture_sink.set_path: [path]
  picture_source.__init__: [path, dwell_s = 5.0, repeat = False, live = False]
  picture_source.set_dwell_s: [dwell_s]
  picture_source.set_path: [path]
  picture_to_planes.__init__: [width = 720, height = 576, aspect = 1.3333333333333333]
  sampling_camera.__init__: [sample_rate = 48000.0, mode = 'classic-60', level = 0.7, shutter = False, flying_spot
      = False]
  sampling_camera.set_flying_spot: [flying_spot]
  sampling_camera.set_level: [level]
  sampling_camera.set_mode: [mode]
  sampling_camera.set_shutter: [shutter]
  scan_converter.__init__: [sample_rate = 48000.0, mains_hz = 60, memory_input = 'receiver', hold = False, display
      = 'memory', transmit_select = 'voice', level = 0.7, receive_brightness = 0.0, receive_contrast = 1.0, snatch_brightness
      = 0.0, snatch_contrast = 1.0, width = 1.0, memory_pixels = 128, memory_lines = 128, memory_bits = 4]
  scan_converter.set_display: [display]
  scan_converter.set_hold: [hold]
  scan_converter.set_level: [level]
  scan_converter.set_memory_bits: [memory_bits]
  scan_converter.set_memory_input: [memory_input]
  scan_converter.set_memory_lines: [memory_lines]
  scan_converter.set_memory_pixels: [memory_pixels]
  scan_converter.set_receive_brightness: [receive_brightness]
  scan_converter.set_receive_contrast: [receive_contrast]
  scan_converter.set_snatch_brightness: [snatch_brightness]
  scan_converter.set_snatch_contrast: [snatch_contrast]
  scan_converter.set_transmit_select: [transmit_select]
  scan_converter.set_width: [width]
  scan_converter.snatch: []
  sstv_modulator.__init__: [sample_rate = 48000.0, mode = 'martin1', level = 0.7, station_id = '', keying_tones
      = False, repeats = 1, fit = 'crop', full_range = False, analytic = False, transmit = True]
  sstv_modulator.set_level: [level]
  sstv_modulator.set_mode: [mode]
  sstv_modulator.set_station_id: [station_id]
  sstv_modulator.set_transmit: [transmit]
  sstv_receiver.__init__: [sample_rate = 48000.0, mode = 'auto', restore = True, combine = False, full_range = False,
    plain = False]
  sstv_receiver.set_combine: [combine]
  sstv_receiver.set_full_range: [full_range]
  sstv_receiver.set_mode: [mode]
  sstv_receiver.set_restore: [restore]
  sync_generator.__init__: [standard = 'pal', sample_rate = 16000000.0, 'outputs = [''black-and-burst'']', genlock
      = False]
  sync_separator.__init__: [mode = 'auto', plain = False]
  sync_separator.set_mode: [mode]
  teletext_generator.__init__: [path = '', width = 720, height = 576, frame_rate = 25.0, aspect = 1.3333333333333333,
    live = False, frames = 0, text = '', display = 'page', reveal = False]
  teletext_generator.set_display: [display]
  teletext_generator.set_path: [path]
  teletext_generator.set_reveal: [reveal]
  teletext_generator.set_text: [text]
  video_amplifier.__init__: [sample_rate = 16000000.0, gain = 1.0, fade = 0.0, clamp = True]
  video_amplifier.set_clamp: [clamp]
  video_amplifier.set_fade: [fade]
  video_amplifier.set_gain: [gain]
  vision_mixer.__init__: [inputs = 2, width = 720, height = 576, frame_rate = 25.0, aspect = 1.3333333333333333,
    live = False, programme = 0, preview = 0, transition = 'cut', transition_s = 1.0, inset = -1, key = -1, black
      = False, 'requests = []']
  vision_mixer.release: [input]
  vision_mixer.request: [input]
  vision_mixer.set_black: [black]
  vision_mixer.set_inset: [inset]
  vision_mixer.set_key: [key]
  vision_mixer.set_preview: [preview]
  vision_mixer.set_programme: [programme]
  vision_mixer.set_requests: [requests]
  vision_mixer.set_transition: [transition]
  vision_mixer.set_transition_s: [transition_s]
  vision_mixer.take: []
grc:
  sstvconv_atv_demodulator:
    parameters:
    - id: standard
      dtype: string
      default: pal
      options: [pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524]
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: modulation
      dtype: string
      default: am
      options: [am, fm]
    - id: system
      dtype: string
      default: auto
      options: [auto, b, g, i, d, k, m, n, l]
    - {id: deviation_hz, dtype: real, default: 4e6}
    - id: polarity
      dtype: string
      default: positive
      options: [positive, negative]
    - {id: emphasis, dtype: bool, default: 'True'}
    - {id: sound_hz, dtype: real, default: 6e6}
    - {id: audio_rate, dtype: real, default: '48000'}
    inputs:
    - {dtype: complex}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: float}
    - {dtype: float, optional: true}
  sstvconv_atv_modulator:
    parameters:
    - id: standard
      dtype: string
      default: pal
      options: [pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524]
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: modulation
      dtype: string
      default: am
      options: [am, fm]
    - id: system
      dtype: string
      default: auto
      options: [auto, b, g, i, d, k, m, n, l]
    - {id: deviation_hz, dtype: real, default: 4e6}
    - id: polarity
      dtype: string
      default: positive
      options: [positive, negative]
    - {id: emphasis, dtype: bool, default: 'True'}
    - {id: sound_hz, dtype: real, default: 6e6}
    - {id: audio_rate, dtype: real, default: '48000'}
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    inputs:
    - {dtype: float}
    - {dtype: float, optional: true}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: complex}
  sstvconv_caption:
    parameters:
    - {id: text, dtype: string, default: N0CALL}
    - id: position
      dtype: string
      default: bottom
      options: [top, middle, bottom, repeat]
    - id: style
      dtype: string
      default: box
      options: [box, outline]
    - {id: size, dtype: real, default: '0.14'}
    - id: colour
      dtype: string
      default: white
      options: [white, yellow, cyan, green, magenta, orange, red, blue, black]
    - id: utc
      dtype: string
      default: 'off'
      options: ['off', time, date]
    - {id: font, dtype: string, default: ''}
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_composite_decoder:
    parameters:
    - id: standard
      dtype: string
      default: auto
      options: [auto, pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524]
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: agc
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - {id: denoise, dtype: bool, default: 'True'}
    inputs:
    - {dtype: float}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: status, optional: true}
  sstvconv_composite_encoder:
    parameters:
    - id: standard
      dtype: string
      default: pal
      options: [pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524]
    - {id: sample_rate, dtype: real, default: samp_rate}
    inputs:
    - {dtype: byte, vlen: 4}
    outputs:
    - {dtype: float}
  sstvconv_discriminator:
    parameters:
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: plain
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    inputs:
    - {dtype: float}
    outputs:
    - {dtype: float}
    - {dtype: float, optional: true}
  sstvconv_framestore:
    parameters:
    - {id: width, dtype: int, default: '720'}
    - {id: height, dtype: int, default: '576'}
    - id: frame_rate
      dtype: real
      default: '25'
      options: ['25', 30000/1001, '30']
    - id: aspect
      dtype: real
      default: 4/3
      options: [4/3, 16/9, '1']
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - id: smooth
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - {id: hold, dtype: bool, default: 'False'}
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_ident_sequencer:
    parameters:
    - {id: cards, dtype: int, default: '2'}
    - {id: width, dtype: int, default: '720'}
    - {id: height, dtype: int, default: '576'}
    - id: frame_rate
      dtype: real
      default: '25'
      options: ['25', 30000/1001, '30']
    - id: aspect
      dtype: real
      default: 4/3
      options: [4/3, 5/4, 16/9, '1']
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - id: mode
      dtype: string
      default: auto
      options: [auto, programme, cards]
    - {id: dwell_s, dtype: real, default: '5'}
    - {id: interval_s, dtype: real, default: '0'}
    inputs:
    - {dtype: byte, vlen: 4}
    - {dtype: byte, vlen: 4, multiplicity: '${ cards }'}
    - {domain: message, id: status, optional: true}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_line_sampler:
    parameters:
    - id: restore
      dtype: bool
      default: 'True'
      options: ['False', 'True']
    - id: combine
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: full_range
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: plain
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    inputs:
    - {dtype: float}
    - {dtype: float}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: report, optional: true}
  sstvconv_pattern_generator:
    parameters:
    - id: pattern
      dtype: string
      default: test-card
      options: [test-card, bars, bars-100, grey-scale, horizontal-lines, vertical-lines, grille, dots, chequerboard,
        moving]
    - {id: width, dtype: int, default: '720'}
    - {id: height, dtype: int, default: '576'}
    - id: frame_rate
      dtype: real
      default: '25'
      options: ['25', 30000/1001, '30', '0']
    - id: aspect
      dtype: real
      default: 4/3
      options: [4/3, 5/4, 16/9, '1']
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - {id: frames, dtype: int, default: '0'}
    - {id: callsign, dtype: string, default: ''}
    - {id: line1, dtype: string, default: ''}
    - {id: line2, dtype: string, default: ''}
    - {id: logo, dtype: file_open, default: ''}
    inputs:
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_phosphor:
    parameters:
    - {id: persistence_s, dtype: real, default: '10'}
    - {id: frame_rate, dtype: real, default: '25'}
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_picture_display:
    parameters:
    - {id: name, dtype: string, default: '""'}
    - id: smooth
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - {id: gui_hint, dtype: gui_hint}
    inputs:
    - {dtype: byte, vlen: 4}
    outputs: []
  sstvconv_picture_effects:
    parameters:
    - {id: freeze, dtype: bool, default: 'False'}
    - id: mirror
      dtype: string
      default: none
      options: [none, horizontal, vertical, both]
    - {id: zoom, dtype: real, default: '1'}
    - {id: warp, dtype: real, default: '0'}
    - {id: mosaic, dtype: int, default: '1'}
    - {id: levels, dtype: int, default: '256'}
    - {id: negative, dtype: bool, default: 'False'}
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_picture_sink:
    parameters:
    - {id: path, dtype: file_save, default: '"pictures/"'}
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {domain: message, id: saved, optional: true}
  sstvconv_picture_source:
    parameters:
    - {id: path, dtype: file_open}
    - {id: dwell_s, dtype: real, default: '5'}
    - id: repeat
      dtype: bool
      default: 'False'
      options: ['True', 'False']
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    inputs:
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_picture_to_planes:
    parameters:
    - {id: width, dtype: int, default: '720'}
    - {id: height, dtype: int, default: '576'}
    - id: aspect
      dtype: real
      default: 4/3
      options: [4/3, 16/9, '1']
    inputs:
    - {dtype: byte, vlen: 4}
    outputs:
    - {dtype: byte}
    - {dtype: byte, optional: true}
    - {dtype: byte, optional: true}
  sstvconv_sampling_camera:
    parameters:
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: mode
      dtype: string
      default: classic-60
      options: [classic-60, classic-50, robot400-60, robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced]
    - {id: level, dtype: real, default: '0.7'}
    - id: shutter
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: flying_spot
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: float}
  sstvconv_scan_converter:
    parameters:
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: mains_hz
      dtype: int
      default: '60'
      options: ['60', '50']
    - id: jacks
      dtype: int
      default: '3'
      options: ['1', '2', '3', '4', '5']
    - id: memory_input
      dtype: string
      default: receiver
      options: [receiver, tape, other, camera, grey-scale]
    - id: hold
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: display
      dtype: string
      default: memory
      options: [memory, camera]
    - id: transmit_select
      dtype: string
      default: voice
      options: [voice, tape, other, memory, reverse]
    - {id: level, dtype: real, default: '0.7'}
    - {id: receive_brightness, dtype: real, default: '0'}
    - {id: receive_contrast, dtype: real, default: '1'}
    - {id: snatch_brightness, dtype: real, default: '0'}
    - {id: snatch_contrast, dtype: real, default: '1'}
    - {id: width, dtype: real, default: '1'}
    - {id: memory_pixels, dtype: int, default: '128'}
    - {id: memory_lines, dtype: int, default: '128'}
    - {id: memory_bits, dtype: int, default: '4'}
    inputs:
    - {dtype: float}
    - {dtype: float}
    - {dtype: byte, vlen: 4}
    - {dtype: float}
    - {dtype: float}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: float}
    - {dtype: byte, vlen: 4}
  sstvconv_sstv_modulator:
    parameters:
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: mode
      dtype: string
      default: martin1
      options: [martin1, martin2, martin3, martin4, scottie1, scottie2, scottie3, scottie4, scottie-dx, robot24,
        robot36, robot72, robot-bw8, robot-bw12, robot-bw24, sc2-60, sc2-120, sc2-180, pd50, pd90, pd120, pd160,
        pd180, pd240, pd290, pasokon3, pasokon5, pasokon7, mp73, mp115, mp140, mp175, mr73, mr90, mr115, mr140,
        mr175, ml180, ml240, ml280, ml320, mp73-n, mp110-n, mp140-n, mc110-n, mc140-n, mc180-n, avt90, classic-60,
        classic-50, robot400-60, robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced]
    - {id: level, dtype: real, default: '0.7'}
    - {id: station_id, dtype: string, default: ''}
    - id: keying_tones
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - {id: repeats, dtype: int, default: '1'}
    - id: fit
      dtype: string
      default: crop
      options: [crop, pad, stretch]
    - id: full_range
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: analytic
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: transmit
      dtype: bool
      default: 'True'
      options: ['False', 'True']
    inputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: '${ ''complex'' if analytic else ''float'' }'}
  sstvconv_sstv_receiver:
    parameters:
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: mode
      dtype: string
      default: auto
      options: [auto, martin1, martin2, martin3, martin4, scottie1, scottie2, scottie3, scottie4, scottie-dx, robot24,
        robot36, robot72, robot-bw8, robot-bw12, robot-bw24, sc2-60, sc2-120, sc2-180, pd50, pd90, pd120, pd160,
        pd180, pd240, pd290, pasokon3, pasokon5, pasokon7, mp73, mp115, mp140, mp175, mr73, mr90, mr115, mr140,
        mr175, ml180, ml240, ml280, ml320, mp73-n, mp110-n, mp140-n, mc110-n, mc140-n, mc180-n, avt90, classic-60,
        classic-50, robot400-60, robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced]
    - id: restore
      dtype: bool
      default: 'True'
      options: ['False', 'True']
    - id: combine
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: full_range
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: plain
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    inputs:
    - {dtype: float}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
    - {domain: message, id: report, optional: true}
  sstvconv_sync_generator:
    parameters:
    - id: standard
      dtype: string
      default: pal
      options: [pal, ntsc, secam, pal-m, pal-n, mono-625, mono-525, pal-624, ntsc-524, mono-624, mono-524]
    - {id: sample_rate, dtype: real, default: samp_rate}
    - id: genlock
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    - id: outputs
      dtype: raw
      default: '[''black-and-burst'']'
      options: ['[''black-and-burst'']', '[''sync'']', '[''sync'', ''blanking'', ''burst-gate'']', '[''sync'', ''blanking'',
          ''line-drive'', ''field-drive'', ''burst-gate'', ''clamp'', ''ident'', ''black-and-burst'']']
    inputs:
    - {dtype: float}
    outputs:
    - {dtype: float, multiplicity: '${ len(outputs) }'}
  sstvconv_sync_separator:
    parameters:
    - id: mode
      dtype: string
      default: auto
      options: [auto, martin1, martin2, martin3, martin4, scottie1, scottie2, scottie3, scottie4, scottie-dx, robot24,
        robot36, robot72, robot-bw8, robot-bw12, robot-bw24, sc2-60, sc2-120, sc2-180, pd50, pd90, pd120, pd160,
        pd180, pd240, pd290, pasokon3, pasokon5, pasokon7, mp73, mp115, mp140, mp175, mr73, mr90, mr115, mr140,
        mr175, ml180, ml240, ml280, ml320, mp73-n, mp110-n, mp140-n, mc110-n, mc140-n, mc180-n, avt90, classic-60,
        classic-50, robot400-60, robot400-50, macdonald-am, classic-60-interlaced, classic-50-interlaced]
    - id: plain
      dtype: bool
      default: 'False'
      options: ['False', 'True']
    inputs:
    - {dtype: float}
    - {dtype: float}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: float}
    - {dtype: float}
    - {dtype: float, optional: true}
  sstvconv_teletext_generator:
    parameters:
    - {id: path, dtype: file_open, default: ''}
    - {id: width, dtype: int, default: '720'}
    - {id: height, dtype: int, default: '576'}
    - id: frame_rate
      dtype: real
      default: '25'
      options: ['25', 30000/1001, '30', '0']
    - id: aspect
      dtype: real
      default: 4/3
      options: [4/3, 5/4, 16/9, '1']
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - {id: frames, dtype: int, default: '0'}
    - {id: text, dtype: string, default: ''}
    - id: display
      dtype: string
      default: page
      options: [page, mix, boxes]
    - {id: reveal, dtype: bool, default: 'False'}
    inputs:
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
  sstvconv_video_amplifier:
    parameters:
    - {id: sample_rate, dtype: real, default: samp_rate}
    - {id: gain, dtype: real, default: '1'}
    - {id: fade, dtype: real, default: '0'}
    - {id: clamp, dtype: bool, default: 'True'}
    inputs:
    - {dtype: float}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: float}
  sstvconv_vision_mixer:
    parameters:
    - {id: inputs, dtype: int, default: '2'}
    - {id: width, dtype: int, default: '720'}
    - {id: height, dtype: int, default: '576'}
    - id: frame_rate
      dtype: real
      default: '25'
      options: ['25', 30000/1001, '30']
    - id: aspect
      dtype: real
      default: 4/3
      options: [4/3, 5/4, 16/9, '1']
    - id: live
      dtype: bool
      default: 'True'
      options: ['True', 'False']
    - {id: programme, dtype: int, default: '0'}
    - {id: preview, dtype: int, default: '0'}
    - id: transition
      dtype: string
      default: cut
      options: [cut, dissolve, wipe]
    - {id: transition_s, dtype: real, default: '1'}
    - {id: inset, dtype: int, default: '-1'}
    - {id: key, dtype: int, default: '-1'}
    - {id: black, dtype: bool, default: 'False'}
    - {id: requests, dtype: int_vector, default: '[]'}
    inputs:
    - {dtype: byte, vlen: 4, multiplicity: '${ inputs }'}
    - {domain: message, id: control, optional: true}
    outputs:
    - {dtype: byte, vlen: 4}
    - {dtype: byte, vlen: 4, optional: true}
    - {domain: message, id: tally, optional: true}
flags:
  decode: [-o=, --output=, -m=, --mode=, --raw, --combine, --full-range, --json, -h, --help]
  encode: [-m=, --mode=, -o=, --output=, --rate=, --id=, --fit=, --level=, --repeats=, --keying-tones, --full-range,
    -h, --help]
  modes: [-h, --help]
  tv-encode: [-s=, --standard=, -o=, --output=, --seconds=, --start=, --rate=, --modulation=, --format=, --system=,
    --deviation=, --polarity=, --no-emphasis, --sound-carrier=, --audio=, --no-sound, -h, --help]
  tv-decode: [-s=, --standard=, -o=, --output=, --rate=, --modulation=, --format=, --system=, --deviation=, --polarity=,
    --no-emphasis, --sound-carrier=, --audio=, --no-denoise, -h, --help]
  eprom: [-o=, --output=, --verify=, -c=, --chip=, --format=, -h, --help]
