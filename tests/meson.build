# This builds what the tests have in common, and then the tests of each part.

# The product never sees the reference's memory, and sanitizing its plain loops is slow.
reference = static_library('reference',
  'support/reference.cpp',
  'support/samples.cpp',
  include_directories: core_include,
  cpp_args: get_option('b_sanitize') == 'none' ? [] : ['-fno-sanitize=all', '-O2'],
  override_options: built_as,
  build_by_default: false,
)
support_dep = declare_dependency(
  include_directories: ['.', core_include],
  link_with: static_library('support',
    'support/buffer.cpp',
    include_directories: core_include,
    link_with: reference,
    override_options: built_as,
    build_by_default: false,
  ),
)

# The left half of this picture is an untouched photograph of a person.
portrait_flag = '-DXBINOMIAL_PORTRAIT="@0@"'.format(meson.project_source_root() / 'docs/images/faces.jpg')

subdir('bench')
subdir('fuzz')

gtest_dep = dependency('gtest', main: true,
  required: get_option('tests').disable_auto_if(meson.is_subproject()))
if not gtest_dep.found()
  subdir_done()
endif

# Optimising the tests' own code further costs more time than it saves.
test_options = ['cpp_std=c++20', 'optimization=1']

if not meson.is_subproject()
  # This setting spreads small images over threads too.
  add_test_setup('banded', is_default: true, env: {'XBINOMIAL_SMALLEST_BAND': '8192'})
endif

subdir('core')
subdir('vision')
subdir('headers')
if have_runtime
  subdir('runtimes')
endif
if opencv.found()
  subdir('opencv')
endif
if have_gstreamer
  subdir('gst')
endif
if have_networks and have_harness and opencv.found()
  subdir('networks')
endif
if have_command
  subdir('cli')
endif
if have_python
  test('python', python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', meson.current_source_dir() / 'python',
      '--junitxml', meson.project_build_root() / 'python.xml'],
    env: {'PYTHONPATH': python_path, 'PYTHONDONTWRITEBYTECODE': '1'},
    depends: python_extension,
    timeout: 300,
  )
endif
