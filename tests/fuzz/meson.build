# This builds the fuzzers, which tests/fuzz/run runs.

if not get_option('fuzzers')
  subdir_done()
endif

executable('core_fuzzer', 'core_fuzzer.cpp',
  dependencies: [xbinomial_embedded_dep, support_dep],
  link_args: '-fsanitize=fuzzer',
)

of_the_plugin = {
  'dependencies': gst_parts_dep,
  'link_args': '-fsanitize=fuzzer',
}
executable('regions_fuzzer', 'regions_fuzzer.cpp', kwargs: of_the_plugin)
executable('mask_fuzzer', 'mask_fuzzer.cpp', kwargs: of_the_plugin)
executable('pairing_fuzzer', 'pairing_fuzzer.cpp',
  objects: gst_plugin.extract_objects('mask/mask_queue.cpp', 'mask/pairing.cpp'),
  kwargs: of_the_plugin,
)
