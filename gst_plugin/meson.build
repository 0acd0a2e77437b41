gst_video_dep = dependency('gstreamer-video-1.0', version: '>= 1.20', include_type: 'system',
  required: get_option('gstreamer'))
have_gstreamer = gst_video_dep.found()
if not have_gstreamer
  subdir_done()
endif

gst_plugin_include = include_directories('.')
gst_fuzzed_sources = files('formats.cpp', 'region_text.cpp')
gst_plugin = shared_module('gstxbinomial',
  'buffer_filter.cpp',
  'detections.cpp',
  'downstream.cpp',
  'element.cpp',
  'properties.cpp',
  'task_pool.cpp',
  gst_fuzzed_sources,
  cpp_args: '-DXBINOMIAL_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [xbinomial_embedded_dep, gst_video_dep],
  link_args: [own_runtime, takes_export_lists ? export_flag.format(meson.current_source_dir() / 'exports.map') : []],
  link_depends: 'exports.map',
  gnu_symbol_visibility: 'inlineshidden',
  override_options: built_as,
  install: true,
  install_dir: get_option('libdir') / 'gstreamer-1.0',
)
gst_plugin_path = meson.current_build_dir()
devenv.prepend('GST_PLUGIN_PATH', gst_plugin_path)
