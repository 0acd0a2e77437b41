gtest_dep = dependency('gtest', main: true, required: get_option('tests'))
if not gtest_dep.found()
  subdir_done()
endif

support_dep = declare_dependency(
  include_directories: '.',
  link_with: static_library('support',
    'support/buffer.cpp',
    'support/reference.cpp',
    'support/samples.cpp',
    include_directories: core_include,
  ),
)

# Optimising the tests' own code costs more time than it saves.
test_options = ['optimization=1']

subdir('core')
