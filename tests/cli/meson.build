# This runs the command's tests with pytest, and writes the tiny models that they need.

test_python = import('python').find_installation(modules: ['numpy', 'PIL', 'pytest'], required: false)
if not test_python.found()
  subdir_done()
endif

tiny_model_files = []
if have_runtime
  tiny_model_files = custom_target('tiny_model_files',
    output: ['tiny_faces.onnx', 'tiny_person.onnx'],
    command: [
      executable('write_tiny_models', 'write_tiny_models.cpp',
        dependencies: [tiny_models_dep, glib_dep],
        override_options: test_options,
      ),
      '@OUTPUT@',
    ],
    build_by_default: true,
  )
endif

command_test_files = {
  'command': ['test_files.py', 'test_same_pixels.py', 'test_tracks.py'],
  'videos': ['test_videos_faults.py', 'test_videos_pictures.py', 'test_videos_timing.py', 'test_videos_tracks.py'],
  'photographs': ['test_animations.py', 'test_photographs.py', 'test_png_colours.py'],
}
foreach name, files : command_test_files
  paths = []
  foreach file : files
    paths += meson.current_source_dir() / file
  endforeach
  test(name, test_python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', paths, '--junitxml', meson.project_build_root() / name + '.xml'],
    env: {
      'XBINOMIAL_COMMAND': command.full_path(),
      'XBINOMIAL_PLUGINS': have_gstreamer and get_option('b_sanitize') == 'none' ? gst_plugin_path : '',
      'XBINOMIAL_TINY_MODELS': meson.current_build_dir(),
      # Meson would have malloc fill all that it returns, and some tests measure the memory in use.
      'MALLOC_PERTURB_': '0',
      'PYTHONDONTWRITEBYTECODE': '1',
    },
    depends: [command, tiny_model_files],
    timeout: 900,
  )
endforeach
