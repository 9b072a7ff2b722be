// LEMON on a DIMACS file with one or more costs.
//
//   peer solve FILE       one solve on the first cost; prints its total
//   peer dichotomy FILE   the extreme points of the first two costs (Aneja and Nair); prints one a line
//   peer simplex|scaling FILE SECONDS
//                         one solve by NetworkSimplex or CostScaling; prints its total and the seconds that it
//                         took without reading, unless SIGALRM ends it after SECONDS
//
// The file is read at once and parsed by hand, so that reading costs the peer no more than it must.

#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>
#include <sys/time.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

using Graph = lemon::SmartDigraph;
using Number = long long;
using Point = std::array<Number, 2>;

struct Network {
  Graph graph;
  Graph::NodeMap<Number> supply{graph, 0};
  Graph::ArcMap<Number> lower{graph}, upper{graph}, first{graph}, second{graph};
};

// The next number on the line, or 0 at its end.
static Number next_number(const char*& at) {
  while (*at && *at != '\n' && *at != '-' && (*at < '0' || *at > '9')) ++at;
  const bool negative = *at == '-';
  Number value = 0;
  for (at += negative; *at >= '0' && *at <= '9'; ++at) value = 10 * value + (*at - '0');
  return negative ? -value : value;
}

static void read(const char* path, Network& network) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::string text(file.tellg(), '\0');
  file.seekg(0).read(text.data(), text.size());
  for (const char* at = text.c_str(); at && *at; at = std::strchr(at, '\n'), at += at != nullptr) {
    const auto node = [&] { return Graph::nodeFromId(next_number(at) - 1); };
    if (*at == 'p') {
      const Number nodes = next_number(at);
      network.graph.reserveArc(next_number(at));
      for (Number added = 0; added < nodes; ++added) network.graph.addNode();
    } else if (*at == 'n') {
      const auto supplier = node();
      network.supply[supplier] = next_number(at);
    } else if (*at == 'a') {
      const auto tail = node(), head = node();
      const auto arc = network.graph.addArc(tail, head);
      for (auto* map : {&network.lower, &network.upper, &network.first, &network.second}) (*map)[arc] = next_number(at);
    }
  }
}

class Solver {
 public:
  explicit Solver(const Network& network) : network(network), simplex(network.graph), cost(network.graph) {
    simplex.lowerMap(network.lower).upperMap(network.upper).supplyMap(network.supply);
  }

  Point best_for(Number first, Number second) {
    for (Graph::ArcIt arc(network.graph); arc != lemon::INVALID; ++arc)
      cost[arc] = first * network.first[arc] + second * network.second[arc];
    if (simplex.costMap(cost).run() != simplex.OPTIMAL) std::exit(1);
    Point values{};
    for (Graph::ArcIt arc(network.graph); arc != lemon::INVALID; ++arc) {
      values[0] += simplex.flow(arc) * network.first[arc];
      values[1] += simplex.flow(arc) * network.second[arc];
    }
    return values;
  }

  // Appends the points after `left` up to `right`, leaving out those inside an edge.
  void divide(Point left, Point right, std::vector<Point>& front) {
    const Number divisor = std::gcd(left[1] - right[1], right[0] - left[0]);
    const Number first = (left[1] - right[1]) / divisor, second = (right[0] - left[0]) / divisor;
    const Point found = best_for(first, second);
    if (first * (found[0] - left[0]) + second * (found[1] - left[1]) < 0) {
      divide(left, found, front);
      return divide(found, right, front);
    }
    if (const Point& before = front[front.size() - 1 - (front.size() > 1)];
        before != left && first * (before[0] - left[0]) + second * (before[1] - left[1]) == 0)
      front.pop_back();
    front.push_back(right);
  }

 private:
  const Network& network;
  lemon::NetworkSimplex<Graph, Number, Number> simplex;
  Graph::ArcMap<Number> cost;
};

template <template <typename...> class Method>
static int timed_solve(const Network& network, double limit) {
  const long microseconds = 1 + limit * 1e6;
  const itimerval alarm{{}, {microseconds / 1000000, microseconds % 1000000}}, never{};
  setitimer(ITIMER_REAL, &alarm, nullptr);
  const auto start = std::chrono::steady_clock::now();
  Method<Graph, Number, Number> method(network.graph);
  method.lowerMap(network.lower).upperMap(network.upper).supplyMap(network.supply).costMap(network.first);
  if (method.run() != method.OPTIMAL) return 1;
  const Number total = method.totalCost();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  setitimer(ITIMER_REAL, &never, nullptr);
  std::printf("%lld %f\n", total, seconds.count());
  return 0;
}

int main(int count, char** words) {
  if (count != 3 && count != 4) return 2;
  const std::string task = words[1];
  Network network;
  read(words[2], network);
  if (count == 4)
    return (task == "scaling" ? timed_solve<lemon::CostScaling> : timed_solve<lemon::NetworkSimplex>)(
        network, std::stod(words[3]));
  Solver solver(network);
  if (task == "solve") {
    std::printf("%lld\n", solver.best_for(1, 0)[0]);
    return 0;
  }
  // Larger than any cycle's cost in the benchmark's networks, so the other criterion only breaks ties.
  const Number dominant = 1 << 24;
  const Point left = solver.best_for(dominant, 1), right = solver.best_for(1, dominant);
  std::vector<Point> front{left};
  if (left != right) solver.divide(left, right, front);
  for (const Point& point : front) std::printf("%lld,%lld\n", point[0], point[1]);
}
