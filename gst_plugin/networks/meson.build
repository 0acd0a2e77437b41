have_networks = get_option('networks').require(
  have_gstreamer and opencv.found() and opencv_modules['dnn'].found(),
  error_message: 'it needs the options gstreamer and opencv, and OpenCV\'s dnn module',
).allowed()
if not have_networks
  subdir_done()
endif

network_deps = [opencv_core_dep, opencv_modules['dnn'], opencv_modules['imgproc'], gst_video_dep]
network_models = static_library('gstxbinomial_models',
  'models/face_detector.cpp',
  'models/model_file.cpp',
  'models/onnx.cpp',
  'models/protobuf.cpp',
  'models/segmenter.cpp',
  dependencies: network_deps,
  kwargs: core_part + {'include_directories': gst_plugin_include},
)

# It shares the C++ runtime with OpenCV, whose exceptions it must catch.
networks_plugin = shared_module('gstxbinomialnetworks',
  'elements/background.cpp',
  'elements/bin.cpp',
  'elements/bin_type.cpp',
  'elements/faces.cpp',
  'maskers/change_watch.cpp', 'maskers/face_masker.cpp',
  'parts/analyser.cpp',
  'parts/part.cpp',
  'parts/rotation_tag.cpp',
  'parts/shrink.cpp',
  'parts/splitter.cpp',
  'parts/steady_times.cpp',
  'plugin.cpp',
  cpp_args: gst_version_flag,
  include_directories: [gst_plugin_include, core_private_include],
  link_with: [gst_shared_parts, network_models],
  dependencies: network_deps,
  link_args: takes_export_lists ? export_flag.format(meson.current_source_dir() / 'exports.map') : [],
  link_depends: 'exports.map',
  gnu_symbol_visibility: 'inlineshidden',
  override_options: built_as,
  install: true,
  install_dir: get_option('libdir') / 'gstreamer-1.0',
)
install_data(meson.project_source_root() / 'tools/xbinomial-fetch-models',
  install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x',
)
