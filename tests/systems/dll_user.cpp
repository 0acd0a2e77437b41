// This program uses the core through its DLL, as a Windows program would.
#include <vector>
#include <xbinomial/filter.hpp>

int main() {
  std::vector<unsigned char> pixels(9 * 9);
  pixels[40] = 255;
  const xbin::ImageView view = {pixels.data(), 9, 9, 1, xbin::Depth::U8, 9};
  xbin::Filter().blur(xbin::asConst(view), view, {1.0, 1.0});
  return pixels[40] == 41 && xbin::binomialKernel(2, 2).size() == 3 ? 0 : 1;
}
