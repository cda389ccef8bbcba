using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// Crank-Nicolson on the chance of being at each node untouched: one sweep from today gives every strike and expiry.
/// </summary>
public sealed class ForwardPde(int levels, MeshShape shape) : PdeRival("forward", levels, shape)
{
    private protected override void AddPayoffsOverBond(
        KnockOutProblem problem, GapProcess process, Grid grid, int refinement, double weight, double[] prices)
    {
        double[] expiries = problem.Expiries;
        int length = grid.SpaceNodes * refinement + 1, columns = problem.Strikes.Length;
        var mesh = new SpaceMesh(process, expiries[^1], length - 1, Shape);
        ReadOnlySpan<GapState> states = TimeMesh.Build(
            process,
            0,
            expiries[^1],
            [.. problem.Model.Knots(), .. expiries],
            grid.TimeSteps,
            refinement,
            Shape.Grading);
        var matrix = new StepMatrix(mesh.Nodes, process.Reversion, transposed: true);
        var stepper = new Stepper(length);
        double[] masses = new double[length], massSums = new double[length + 1];
        double[] inverseBondSums = new double[length + 1];
        Span<double> spotWeights = stackalloc double[SpaceMesh.SpotNodes];
        int first = mesh.SpotWeights(states[0].Mean, spotWeights);
        spotWeights.CopyTo(masses.AsSpan(first));
        masses[0] = 0;
        for (int step = 0, row = 0; row < expiries.Length; step++)
        {
            bool damped = TimeMesh.IsDamped(step);
            GapState reached = states[step + 1];
            matrix.Fill(states[step], reached, damped);
            stepper.Advance(matrix, masses, damped);
            if (reached.Time < expiries[row])
            {
                continue;
            }

            // Running sums over the nodes make each further strike cost the same on any grid.
            mesh.FillInverseBonds(problem.Level, reached.Slope, inverseBondSums.AsSpan(1));
            for (int node = 0; node < length; node++)
            {
                massSums[node + 1] = massSums[node] + masses[node];
                inverseBondSums[node + 1] = inverseBondSums[node] + masses[node] * inverseBondSums[node + 1];
            }

            for (int column = 0; column < columns; column++)
            {
                double strike = problem.Strikes[column];
                prices[row * columns + column] +=
                    weight * Expectation(new(problem, strike, reached.Slope, mesh), strike, massSums, inverseBondSums);
            }

            row++;
        }
    }

    private static double Expectation(
        in SmoothedExercise exercise, double strike, double[] massSums, double[] inverseBondSums)
    {
        int length = massSums.Length - 1;
        int from = Math.Clamp(exercise.FirstPartial, 0, length);
        int to = Math.Clamp(exercise.FirstPartial + SmoothedExercise.PartialNodes, 0, length);
        double sum = exercise.NearWeight * Before(from) + exercise.FarWeight * (Before(length) - Before(to));
        for (int node = from; node < to; node++)
        {
            sum += exercise.Weight(node) * (Before(node + 1) - Before(node));
        }

        return sum;

        double Before(int node) => massSums[node] - strike * inverseBondSums[node];
    }
}
