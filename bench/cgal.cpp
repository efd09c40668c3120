// The connecting range by CGAL's Delaunay triangulation and Kruskal's algorithm. Reads an input of inputs.js, and prints JSON.
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Vertex = CGAL::Triangulation_vertex_base_with_info_2<int, Kernel>;
using Delaunay = CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<Vertex>>;

struct Edge {
  double squared;
  int source, target;
};

static double connecting_range(const double* x, const double* y, int count) {
  std::vector<std::pair<Kernel::Point_2, int>> points;
  points.reserve(count);
  for (int i = 0; i < count; i++) points.emplace_back(Kernel::Point_2(x[i], y[i]), i);
  // Given all points at once, CGAL sorts them along a curve first.
  Delaunay triangulation(points.begin(), points.end());

  std::vector<Edge> edges;
  edges.reserve(3 * count);
  for (const auto& [face, corner] : triangulation.finite_edges()) {
    const auto a = face->vertex(Delaunay::cw(corner)), b = face->vertex(Delaunay::ccw(corner));
    edges.push_back({CGAL::squared_distance(a->point(), b->point()), a->info(), b->info()});
  }
  std::sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) { return a.squared < b.squared; });

  std::vector<int> parent(count);
  std::iota(parent.begin(), parent.end(), 0);
  const auto find = [&](int site) {
    while (parent[site] != site) site = parent[site] = parent[parent[site]];
    return site;
  };
  double longest = 0;
  for (const Edge& edge : edges) {
    const int a = find(edge.source), b = find(edge.target);
    if (a == b) continue;
    parent[std::max(a, b)] = std::min(a, b);
    longest = edge.squared;
  }
  return std::sqrt(longest);
}

int main(int, char** arguments) {
  std::ifstream file(arguments[1], std::ios::binary | std::ios::ate);
  std::vector<double> data(file.tellg() / 8);
  file.seekg(0).read(reinterpret_cast<char*>(data.data()), 8 * data.size());
  const int count = (data.size() - 5) / 3;
  double seconds = INFINITY, answer = 0;
  for (int run = 0; run < 3; run++) {
    const auto start = std::chrono::steady_clock::now();
    answer = connecting_range(&data[1], &data[1 + count], count);
    seconds = std::min(seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("{\"seconds\":%g,\"answer\":%.17g}\n", seconds, answer);
}
