# This builds the GStreamer plugin whose elements need no neural network.

gst_video_dep = dependency('gstreamer-video-1.0', version: '>= 1.20', include_type: 'system',
  required: get_option('gstreamer'))
have_gstreamer = gst_video_dep.found()
if not have_gstreamer
  subdir_done()
endif

# From GStreamer 1.24, the neural detectors attach their boxes through this library.
gst_analytics_dep = dependency('gstreamer-analytics-1.0', include_type: 'system', required: get_option('analytics'))
if gst_analytics_dep.found()
  gst_analytics_dep = declare_dependency(dependencies: gst_analytics_dep, compile_args: ['-DXBINOMIAL_ANALYTICS', '-DGST_USE_UNSTABLE_API'])
endif

gst_plugin_include = include_directories('.')
gst_version_flag = '-DXBINOMIAL_VERSION="@0@"'.format(meson.project_version())
# Both plugins are built from these parts. Each has its own copy, so the plain plugin needs no
# library for networks.
gst_deps = [properties_dep, gst_video_dep, gst_analytics_dep]
gst_parts = static_library('gstxbinomial_parts',
  'base/element_type.cpp',
  'base/frame_queue.cpp',
  'base/queued_element.cpp',
  'base/timeline.cpp',
  'boxes/box_metas.cpp',
  'boxes/box_selector.cpp',
  'boxes/detections.cpp',
  'boxes/scaler_borders.cpp',
  'boxes/tracker.cpp',
  'boxes/warnings.cpp',
  'common/formats.cpp',
  'filter/buffer_filter.cpp',
  'filter/downstream.cpp',
  'filter/filter_state.cpp',
  'filter/mask_reader.cpp',
  'filter/task_pool.cpp',
  dependencies: gst_deps,
  kwargs: core_part,
)
gst_parts_dep = declare_dependency(include_directories: gst_plugin_include, link_with: gst_parts, dependencies: gst_deps)

gst_plugin = shared_module('gstxbinomial',
  'mask/element.cpp',
  'mask/mask_queue.cpp',
  'mask/pairing.cpp',
  'mask/seek.cpp',
  'mask/timing_watch.cpp',
  'plain/element.cpp',
  'plugin.cpp',
  cpp_args: gst_version_flag,
  dependencies: gst_parts_dep,
  link_args: [own_runtime, takes_export_lists ? export_flag.format(meson.current_source_dir() / 'exports.map') : []],
  link_depends: 'exports.map',
  gnu_symbol_visibility: 'inlineshidden',
  override_options: built_as,
  install: true,
  install_dir: get_option('libdir') / 'gstreamer-1.0',
)
gst_plugin_path = meson.current_build_dir()
devenv.prepend('GST_PLUGIN_PATH', gst_plugin_path)
