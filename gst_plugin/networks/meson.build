# This builds the GStreamer plugin whose elements run a neural network.

have_networks = have_gstreamer and have_runtime
if not have_networks
  subdir_done()
endif

# The plugin shares the C++ runtime with the library that runs the networks, whose exceptions it
# must catch.
networks_plugin = shared_module('gstxbinomialnetworks',
  'analysis_queue.cpp',
  'background.cpp',
  'faces.cpp',
  'network_element.cpp',
  'plugin.cpp',
  'worker.cpp',
  cpp_args: gst_version_flag,
  dependencies: [gst_parts_dep, network_properties_dep, networks_dep],
  link_args: takes_export_lists ? export_flag.format(meson.current_source_dir() / 'exports.map') : [],
  link_depends: 'exports.map',
  gnu_symbol_visibility: 'inlineshidden',
  override_options: built_as,
  install: true,
  install_dir: get_option('libdir') / 'gstreamer-1.0',
)
