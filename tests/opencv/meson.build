# This builds the tests of the OpenCV module.

opencv_tests = executable('opencv_tests', 'cover_test.cpp', 'drop_in_test.cpp', 'module_test.cpp',
  dependencies: [opencv_xbinomial_dep, opencv_modules['imgproc'], support_dep, gtest_dep],
  override_options: test_options,
)
test('opencv', opencv_tests, protocol: 'gtest', timeout: 900)

if have_opencv_networks
  opencv_network_tests = executable('opencv_network_tests', 'networks_test.cpp',
    dependencies: [opencv_xbinomial_networks_dep, tiny_models_dep, gtest_dep],
    override_options: test_options,
  )
  test('opencv_networks', opencv_network_tests, protocol: 'gtest', timeout: 300)
endif
