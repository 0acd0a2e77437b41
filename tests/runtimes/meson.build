# This builds the tiny models, and the tests of the code that loads and runs models.

tiny_models_dep = declare_dependency(
  include_directories: '..',
  link_with: static_library('tiny_models', 'tiny_models.cpp',
    include_directories: '..',
    dependencies: glib_dep,
    override_options: test_options,
  ),
)

runtime_data = meson.current_build_dir() / 'data'
runtime_test_sources = ['loading_test.cpp', 'published_test.cpp', 'running_test.cpp']
if get_option('b_sanitize') == 'none' and host_machine.system() == 'linux'
  runtime_test_sources += 'process_test.cpp'
endif
runtime_tests = executable('runtime_tests', runtime_test_sources,
  cpp_args: '-DXBINOMIAL_SCRATCH="@0@"'.format(runtime_data),
  dependencies: [networks_dep, tiny_models_dep, gtest_dep, glib_dep],
  override_options: test_options,
)
test('runtimes', runtime_tests,
  env: {'XDG_DATA_HOME': runtime_data / 'user', 'XDG_DATA_DIRS': runtime_data / 'system'},
  protocol: 'gtest',
  timeout: 300,
)
