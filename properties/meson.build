# This builds the elements' properties, which are also the command's options. They need GLib, but
# not GStreamer. Whatever needs them brings GLib along, so a missing GLib is reported there.
gobject_dep = dependency('gobject-2.0', include_type: 'system', required: false)
if not gobject_dep.found()
  subdir_done()
endif

properties_part = core_part + {
  'include_directories': [include_directories('..'), core_private_include],
  'dependencies': gobject_dep,
  'build_by_default': false,
}
properties_dep = declare_dependency(
  include_directories: '..',
  link_with: static_library('xbinomial_properties',
    'properties.cpp',
    'roi_types.cpp',
    'specs.cpp',
    'typed_text.cpp',
    'zones.cpp',
    kwargs: properties_part,
  ),
  dependencies: [xbinomial_embedded_dep, gobject_dep],
)
network_properties_dep = declare_dependency(
  link_with: static_library('xbinomial_network_properties',
    'network_settings.cpp',
    'network_specs.cpp',
    kwargs: properties_part,
  ),
  dependencies: [properties_dep, xbinomial_vision_dep],
)
