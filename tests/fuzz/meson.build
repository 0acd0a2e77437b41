if not get_option('fuzzers')
  subdir_done()
endif

executable('core_fuzzer', 'core_fuzzer.cpp',
  dependencies: [xbinomial_embedded_dep, support_dep],
  link_args: '-fsanitize=fuzzer',
)
executable('regions_fuzzer', 'regions_fuzzer.cpp', gst_fuzzed_sources,
  include_directories: gst_plugin_include,
  dependencies: [xbinomial_embedded_dep, gst_video_dep],
  link_args: '-fsanitize=fuzzer',
)
