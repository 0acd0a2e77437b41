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
  'link_with': gst_shared_parts,
  'link_args': '-fsanitize=fuzzer',
}
parsers = gst_plugin.extract_objects('properties/roi_types.cpp', 'properties/typed_text.cpp', 'properties/zones.cpp')
executable('regions_fuzzer', 'regions_fuzzer.cpp', objects: parsers, kwargs: of_the_plugin)
executable('mask_fuzzer', 'mask_fuzzer.cpp', objects: parsers, kwargs: of_the_plugin)
executable('pairing_fuzzer', 'pairing_fuzzer.cpp',
  objects: gst_plugin.extract_objects('base/frame_queue.cpp', 'buffers/downstream.cpp', 'mask/mask_queue.cpp', 'mask/pairing.cpp'),
  kwargs: of_the_plugin,
)
