using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>Crank-Nicolson from each expiry back to today, with all strikes sharing each factorisation.</summary>
public sealed class BackwardPde(int levels, MeshShape shape) : PdeRival("backward", levels, shape)
{
    private protected override void AddPayoffsOverBond(
        KnockOutProblem problem, GapProcess process, Grid grid, int refinement, double weight, double[] prices)
    {
        double[] strikes = problem.Strikes, knots = problem.Model.Knots();
        int length = grid.SpaceNodes * refinement + 1, lanes = strikes.Length == 1 ? 1 : Vector512<double>.Count;
        double[] values = new double[(strikes.Length + lanes - 1) / lanes * lanes * length];
        double[] inverseBonds = new double[length];
        var stepper = new Stepper(length);
        Span<double> spotWeights = stackalloc double[SpaceMesh.SpotNodes];
        for (int row = 0; row < problem.Expiries.Length; row++)
        {
            double expiry = problem.Expiries[row];
            var mesh = new SpaceMesh(process, expiry, length - 1, Shape);
            ReadOnlySpan<GapState> states =
                TimeMesh.Build(process, expiry, 0, knots, grid.TimeSteps, refinement, Shape.Grading);
            mesh.FillInverseBonds(problem.Level, states[0].Slope, inverseBonds);
            for (int column = 0; column < strikes.Length; column++)
            {
                var exercise = new SmoothedExercise(problem, strikes[column], states[0].Slope, mesh);
                for (int node = 1, at = BarrierIndex(column) + lanes; node < length; node++, at += lanes)
                {
                    values[at] = exercise.Weight(node) * (1 - strikes[column] * inverseBonds[node]);
                }
            }

            RollBack(states, new StepMatrix(mesh.Nodes, process.Reversion, transposed: false), stepper, values, lanes);
            int first = mesh.SpotWeights(states[^1].Mean, spotWeights);
            for (int column = 0; column < strikes.Length; column++)
            {
                for (int k = 0; k < spotWeights.Length; k++)
                {
                    prices[row * strikes.Length + column] +=
                        weight * spotWeights[k] * values[BarrierIndex(column) + (first + k) * lanes];
                }
            }
        }

        int BarrierIndex(int column) => column / lanes * lanes * length + column % lanes;
    }

    private static void RollBack(
        ReadOnlySpan<GapState> states, StepMatrix matrix, Stepper stepper, Span<double> values, int lanes)
    {
        for (int step = 0; step < states.Length - 1; step++)
        {
            bool damped = TimeMesh.IsDamped(step);
            matrix.Fill(states[step + 1], states[step], damped);
            if (lanes == 1)
            {
                stepper.Advance(matrix, values, damped);
            }
            else
            {
                stepper.Advance(matrix, MemoryMarshal.Cast<double, Vector512<double>>(values), damped);
            }
        }
    }
}
