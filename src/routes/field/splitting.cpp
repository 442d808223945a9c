#include "routes/field/splitting.hpp"

#include <algorithm>
#include <utility>

#include "algebra/combinatorics.hpp"

namespace lcse::field {
namespace {

/// Calls visit(result, ends moved, ways) for each way to move ends of lines from one vertex to another, or to nowhere.
template <class Visitor>
class EndMover {
 public:
  EndMover(const Diagram& diagram, int source, int target, Visitor visit)
      : source_(source), target_(target), visit_(visit) {
    Diagram unmoved = diagram;
    unmoved.size = 0;
    for (const Line line : diagram) {
      const bool movable = has(line.ends(), source) && (target != nowhere || line.has_z());
      (movable ? loose_[count_++] : unmoved.lines[unmoved.size++]) = line;
    }
    move(0, unmoved, 0, 1);
  }

 private:
  void move(int index, const Diagram& so_far, int moved, const Integer& ways) {
    if (index == count_) return visit_(so_far, moved, ways);
    const Line line = loose_[index];
    const auto placed = [&](int vertex) { return vertex == source_ ? target_ : vertex; };
    for (int whole = 0; whole <= line.count; ++whole) {
      // A line from the vertex to itself may also move just one of its two ends.
      for (int half = 0; half <= (line.from == line.to ? line.count - whole : 0); ++half) {
        Diagram next = so_far;
        next.add(line.from, line.to, line.type, line.count - whole - half);
        next.add(placed(line.from), placed(line.to), line.type, whole);
        next.add(source_, target_, line.type, half);
        const Int128 choices = Int128{binomials[line.count][whole]} * binomials[line.count - whole][half] << half;
        move(index + 1, next, moved + half + (line.from == line.to ? 2 * whole : whole), ways * choices);
      }
    }
  }

  int source_;
  int target_;
  Visitor visit_;
  std::array<Line, max_edges + 1> loose_;
  int count_ = 0;
};

class VertexSplitter {
 public:
  VertexSplitter(Diagram diagram, int vertex, const std::function<void(const Splitting&)>& visit)
      : vertex_(vertex), most_blocks_(std::exchange(diagram.spins[vertex], Diagram::atom)), visit_(visit) {
    const int degree = diagram.degrees()[vertex];
    const EndMover mover(diagram, vertex, nowhere, [&](const Diagram& rest, int singles, const Integer& ways) {
      singles_ = singles;
      split(rest, degree - singles, 0, ways);
    });
  }

 private:
  /// The `left` ends that are still on the vertex make the last block, or give up some to a new one.
  void split(const Diagram& diagram, int left, int blocks, const Integer& ways) {
    if (left == 1 || !diagram.may_have_weight()) return;
    visit_({diagram, left == 0 ? blocks : blocks + 1, singles_, ways});
    if (left < 4 || blocks + 2 > most_blocks_) return;
    const int block = diagram.vertices;
    const EndMover mover(with_first_end_moved(diagram), vertex_, block,
                         [&](const Diagram& rest, int moved, const Integer& choices) {
                           if (moved >= 1 && left - moved >= 3)
                             split(rest, left - moved - 1, blocks + 1, ways * choices);
                         });
  }

  /// The first end always goes into the new block, so that each partition arises once.
  [[nodiscard]] Diagram with_first_end_moved(Diagram diagram) const {
    const int block = diagram.vertices++;
    const auto index =
        std::ranges::find_if(diagram, [&](Line line) { return has(line.ends(), vertex_); }) - diagram.begin();
    const Line first = diagram.lines[index];
    if (--diagram.lines[index].count == 0) diagram.lines[index] = diagram.lines[--diagram.size];
    diagram.add(first.from == vertex_ ? block : first.from, first.from == vertex_ ? first.to : block, first.type, 1);
    return diagram;
  }

  int vertex_;
  int most_blocks_;
  const std::function<void(const Splitting&)>& visit_;
  int singles_ = 0;
};

}  // namespace

VertexSet unsplit_vertices(const Diagram& diagram) {
  VertexSet unsplit = 0;
  for (int vertex = 0; vertex < diagram.vertices; ++vertex) {
    if (diagram.spins[vertex] != Diagram::atom) unsplit |= bit(vertex);
  }
  return unsplit;
}

void for_each_splitting(const Diagram& diagram, int vertex, const std::function<void(const Splitting&)>& visit) {
  const VertexSplitter splitter(diagram, vertex, visit);
}

}  // namespace lcse::field
