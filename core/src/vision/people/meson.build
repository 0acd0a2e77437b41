vision_sources += files()
