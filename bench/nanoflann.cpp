// Lists the links of a planar input of inputs.js with nanoflann, and prints JSON. Like SciPy's query_pairs, it gives the
// pairs in no order and without lengths.
#include <nanoflann.hpp>

#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <vector>

using Point = std::array<double, 2>;
using Link = std::pair<uint32_t, uint32_t>;

struct Cloud {
  std::vector<Point> points;
  size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(size_t index, size_t axis) const { return points[index][axis]; }
  template <class Box>
  bool kdtree_get_bbox(Box&) const { return false; }
};

using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2, uint32_t>;

// A result set that appends each link once, so that no query fills or sorts a vector of its own.
struct Collector {
  using DistanceType = double;
  double bound;
  const std::vector<uint32_t>& site_at;
  std::vector<Link> links = {};
  uint32_t source = 0;

  double worstDist() const { return bound; }
  bool full() const { return true; }
  void sort() {}
  bool addPoint(double, uint32_t target) {
    if (target > source) links.emplace_back(site_at[source], site_at[target]);
    return true;
  }
};

static size_t list_links(const double* x, const double* y, uint32_t count, double range) {
  Cloud cloud;
  cloud.points.resize(count);
  for (uint32_t i = 0; i < count; i++) cloud.points[i] = {x[i], y[i]};
  Tree tree(2, cloud, nanoflann::KDTreeSingleIndexAdaptorParams(16));

  // The points are stored and queried in the tree's order, which is kind to the cache.
#if NANOFLANN_VERSION >= 0x150
  auto& order = tree.vAcc_;
#else
  auto& order = tree.vAcc;
#endif
  const std::vector<uint32_t> site_at = order;
  for (uint32_t i = 0; i < count; i++) cloud.points[i] = {x[site_at[i]], y[site_at[i]]};
  std::iota(order.begin(), order.end(), 0);

  // nanoflann takes only what is strictly nearer than the bound.
  Collector found{std::nextafter(range * range, INFINITY), site_at};
  for (; found.source < count; found.source++) tree.findNeighbors(found, cloud.points[found.source].data(), {});
  return found.links.size();
}

int main(int, char** arguments) {
  std::ifstream file(arguments[1], std::ios::binary | std::ios::ate);
  std::vector<double> data(file.tellg() / 8);
  file.seekg(0).read(reinterpret_cast<char*>(data.data()), 8 * data.size());
  const uint32_t count = (data.size() - 5) / 3;
  double seconds = INFINITY;
  size_t answer = 0;
  for (int run = 0; run < 3; run++) {
    const auto start = std::chrono::steady_clock::now();
    answer = list_links(&data[1], &data[1 + count], count, data[0]);
    seconds = std::min(seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("{\"seconds\":%g,\"answer\":%zu}\n", seconds, answer);
}
