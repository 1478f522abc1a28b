// Polygons drawn with depth into an image, whose size does not depend on how many they are.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace highfill {

using Colour = std::array<std::uint8_t, 3>;

class Canvas {
 public:
  struct Corner {
    double x, y;  // in pixels, from the top left
    double nearness, value;
  };

  Canvas(int width, int height) : width_(width), height_(height), pixels_(std::size_t{1} * width * height) {}

  /// Convex. Its outline is drawn too, unless it is so small that lines would hide it.
  void fill(std::vector<Corner> const& polygon, float light);

  /// Of the values that can be seen; the first is the greater if there are none.
  std::pair<double, double> range() const;

  /// A PNG, as a data URL. Each colour is for a band of values, from the lowest up.
  std::string image(std::vector<Colour> const& colours, double lowest, double step) const;

 private:
  struct Pixel {
    float nearness = -3e38F, value = 0, light = 0;  // no light where nothing is drawn
  };

  void fill_triangle(Corner const& a, Corner const& b, Corner const& c, float light, std::array<bool, 3> outlined);

  int width_, height_;
  std::vector<Pixel> pixels_;
};

}  // namespace highfill
