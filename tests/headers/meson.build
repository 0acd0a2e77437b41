# Each installed header must compile alone, as C++17.
public_headers = {}
foreach header : core_headers
  public_headers += {'xbinomial/' + import('fs').name(header): xbinomial_dep}
endforeach
if opencv.found()
  public_headers += {'opencv2/xbinomial.hpp': opencv_xbinomial_dep}
endif
if have_opencv_networks
  public_headers += {'opencv2/xbinomial/networks.hpp': opencv_xbinomial_networks_dep}
endif

foreach header, dep : public_headers
  static_library(header.underscorify(),
    configure_file(input: 'alone.cpp.in', output: header.underscorify() + '.cpp', configuration: {'HEADER': header}),
    dependencies: dep.partial_dependency(compile_args: true, includes: true),
    override_options: ['cpp_std=c++17', 'warning_level=3'],
  )
endforeach
