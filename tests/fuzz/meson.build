if not get_option('fuzzers')
  subdir_done()
endif

executable('core_fuzzer', 'core_fuzzer.cpp',
  dependencies: [xbinomial_embedded_dep, support_dep],
  link_args: '-fsanitize=fuzzer',
)

of_the_plugin = {
  'include_directories': gst_plugin_include,
  'dependencies': [xbinomial_embedded_dep, gst_video_dep],
  'link_args': '-fsanitize=fuzzer',
}
executable('regions_fuzzer', 'regions_fuzzer.cpp', gst_fuzzed_sources, kwargs: of_the_plugin)
executable('mask_fuzzer', 'mask_fuzzer.cpp', gst_fuzzed_sources, kwargs: of_the_plugin)
executable('pairing_fuzzer', 'pairing_fuzzer.cpp', gst_fuzzed_sources,
  objects: gst_plugin.extract_objects(
    'buffers/downstream.cpp', 'pairing/mask_queue.cpp', 'pairing/pairing.cpp', 'pairing/timeline.cpp'),
  kwargs: of_the_plugin,
)
