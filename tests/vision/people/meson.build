vision_test_sources += files()
