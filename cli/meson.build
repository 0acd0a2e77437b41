have_command = false
wanted = get_option('command').disable_auto_if(meson.is_subproject())
if not wanted.allowed()
  subdir_done()
endif

subdir('videos')
photograph_deps = [dependency('vips-cpp', version: '>= 8.13', include_type: 'system', required: wanted)]
foreach name : ['libheif', 'libjpeg', 'libjxl', 'libwebp']
  photograph_deps += dependency(name, include_type: 'system', required: wanted)
endforeach
colour_deps = []
foreach name : ['lcms2', 'libavutil', 'libpng']
  colour_deps += dependency(name, include_type: 'system', required: wanted)
endforeach
json_dep = dependency('nlohmann_json', version: '>= 3.9', include_type: 'system', required: wanted)
foreach each : video_deps + photograph_deps + colour_deps + json_dep
  if not each.found()
    subdir_done()
  endif
endforeach
have_command = true

command_part = {
  'include_directories': [include_directories('.', '..'), core_private_include],
  'override_options': built_as,
}
command_parts = [
  static_library('command_videos', video_sources, dependencies: video_deps, kwargs: command_part),
  static_library('command_photographs',
    'photographs/coding.cpp',
    'photographs/encoder.cpp',
    'photographs/formats.cpp',
    'photographs/photographs.cpp',
    'photographs/pixels.cpp',
    'photographs/source.cpp',
    'photographs/tags.cpp',
    dependencies: photograph_deps,
    kwargs: command_part,
  ),
  static_library('command_colours',
    'colours/png_colours.cpp',
    'colours/profiles.cpp',
    dependencies: colour_deps,
    kwargs: command_part,
  ),
  static_library('command_tracks',
    'tracks/finding.cpp',
    'tracks/sheet.cpp',
    'tracks/tracks.cpp',
    'tracks/tracks_file.cpp',
    dependencies: [photograph_deps, json_dep],
    kwargs: command_part,
  ),
]

command = executable('xbinomial',
  'arguments.cpp',
  'batch.cpp',
  'console.cpp',
  'files/input_file.cpp',
  'files/output_file.cpp',
  'files/tasks.cpp',
  'jobs/background.cpp',
  'jobs/faces.cpp',
  'jobs/filter.cpp',
  'jobs/networks.cpp',
  'jobs/upright.cpp',
  'main.cpp',
  'one_file.cpp',
  'options.cpp',
  cpp_args: ['-DXBINOMIAL_VERSION="@0@"'.format(meson.project_version()), have_runtime ? '-DXBINOMIAL_NETWORKS' : []],
  link_with: command_parts,
  dependencies: [network_properties_dep, have_runtime ? networks_dep : [], dependency('threads')],
  install: true,
  kwargs: command_part,
)
install_man('xbinomial.1')
devenv.prepend('PATH', meson.current_build_dir())
