opencv_tests = executable('opencv_tests', 'drop_in_test.cpp', 'module_test.cpp',
  dependencies: [opencv_xbinomial_dep, opencv_modules['imgproc'], support_dep, gtest_dep],
  override_options: test_options,
)
test('opencv', opencv_tests, protocol: 'gtest', timeout: 900)
