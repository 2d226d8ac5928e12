#include "kernels/graphs/springs.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>

namespace weft {

void relax_springs(std::vector<SpringPoint>& nodes, std::span<const Spring> springs, std::span<const Anchor> anchors) {
    constexpr double tolerance = 1e-6;
    // Keeps the time linear. A start that is near the answer needs far fewer.
    constexpr int most_iterations = 400;

    const auto count = static_cast<Eigen::Index>(nodes.size());
    std::vector<Eigen::Triplet<double>> entries;
    for (const auto& [a, b, stiffness] : springs) {
        entries.emplace_back(a, a, stiffness);
        entries.emplace_back(b, b, stiffness);
        entries.emplace_back(a, b, -stiffness);
        entries.emplace_back(b, a, -stiffness);
    }
    for (const Anchor& anchor : anchors) entries.emplace_back(anchor.node, anchor.node, anchor.stiffness);
    Eigen::SparseMatrix<double> matrix(count, count);
    matrix.setFromTriplets(entries.begin(), entries.end());

    Eigen::ConjugateGradient<Eigen::SparseMatrix<double>, Eigen::Lower | Eigen::Upper> solver(matrix);
    solver.setTolerance(tolerance).setMaxIterations(most_iterations);
    for (std::size_t axis = 0; axis < 2; ++axis) {
        Eigen::VectorXd pull = Eigen::VectorXd::Zero(count);
        for (const Anchor& anchor : anchors) pull[anchor.node] += anchor.stiffness * anchor.at[axis];
        Eigen::VectorXd places(count);
        for (Eigen::Index k = 0; k < count; ++k) places[k] = nodes[k][axis];
        places = solver.solveWithGuess(pull, places).eval();
        for (Eigen::Index k = 0; k < count; ++k) nodes[k][axis] = places[k];
    }
}

}  // namespace weft
