// The front of an assignment problem with two costs and parallel arcs, by the plain dynamic program over subsets.
//
//   subsets FILE   reads DIMACS with the workers first; prints one point a line

#include <cstdio>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

using Point = std::pair<long, long>;
using Front = std::vector<Point>;

// Writes the nondominated points of `known` and of `others` moved by `shift` to `merged`. All are in order.
static void merge(const Front& known, const Front& others, Point shift, Front& merged) {
    merged.clear();
    const auto keep = [&](Point point) {
        if (merged.empty() || point.second < merged.back().second) merged.push_back(point);
    };
    auto next = known.begin();
    for (const auto& [first, second] : others) {
        const Point moved{first + shift.first, second + shift.second};
        while (next != known.end() && *next < moved) keep(*next++);
        keep(moved);
    }
    while (next != known.end()) keep(*next++);
}

int main(int count, char** words) {
    if (count != 2) return 2;
    std::ifstream file(words[1]);
    std::vector<std::vector<std::pair<int, Point>>> modes;
    int workers = 0, worker = 0, task = 0;
    Point costs;
    for (std::string line; std::getline(file, line);) {
        if (std::sscanf(line.c_str(), "p min %d", &workers) == 1) modes.resize(workers /= 2);
        if (std::sscanf(line.c_str(), "a %d %d %*d %*d %ld %ld", &worker, &task, &costs.first, &costs.second) == 4) {
            modes[worker - 1].emplace_back(1 << (task - 1 - workers), costs);
        }
    }
    // For each set of tasks, the front of giving them to as many of the first workers.
    std::vector<Front> fronts(1 << workers);
    fronts[0] = {{0, 0}};
    Front merged;
    for (int tasks = 1; tasks < 1 << workers; ++tasks) {
        for (const auto& [bit, shift] : modes[__builtin_popcount(tasks) - 1]) {
            if (!(tasks & bit)) continue;
            merge(fronts[tasks], fronts[tasks ^ bit], shift, merged);
            fronts[tasks].swap(merged);
        }
    }
    for (const auto& [first, second] : fronts.back()) std::printf("%ld %ld\n", first, second);
}
