have_command = false
wanted = get_option('command').disable_auto_if(meson.is_subproject())
if not wanted.allowed()
  subdir_done()
endif

subdir('videos')
command_deps = video_deps + [
  dependency('vips-cpp', version: '>= 8.12', include_type: 'system', required: wanted),
  dependency('nlohmann_json', include_type: 'system', required: wanted),
]
foreach each : command_deps
  if not each.found()
    subdir_done()
  endif
endforeach
have_command = true

command_part = core_part + {'include_directories': [include_directories('.'), core_private_include]}
