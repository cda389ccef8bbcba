namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// The payoff over the bond is ±(1 − strike/bond) on one side of a kink. This gives each node's share of that side:
/// the integral of its cubic interpolation weight up to the kink, so the error does not depend on where the kink falls.
/// </summary>
internal readonly struct SmoothedExercise
{
    public const int PartialNodes = 4;

    private readonly double fraction;

    public SmoothedExercise(KnockOutProblem problem, double strike, double slope, SpaceMesh mesh)
    {
        double kink = Math.Log(problem.Level / Math.Max(strike, 1e-300)) / slope;
        double position = Math.Clamp(mesh.Position(kink), -PartialNodes, mesh.Nodes.Length + PartialNodes);
        FirstPartial = (int)Math.Floor(position) - 1;
        fraction = position - Math.Floor(position);
        double sign = problem.IsCall ? 1 : -1;
        (NearWeight, FarWeight) = problem.IsCall == slope > 0 ? (sign, 0.0) : (0.0, sign);
    }

    /// <summary>The first of the nodes around the kink; it may lie off the mesh.</summary>
    public int FirstPartial { get; }

    /// <summary>The weight of nodes on the barrier's side of the kink.</summary>
    public double NearWeight { get; }

    public double FarWeight { get; }

    /// <summary>What multiplies 1 − strike/bond at a node.</summary>
    public double Weight(int node)
    {
        double s = fraction;
        double nearShare = (node - FirstPartial) switch
        {
            < 0 => 1,
            0 => (25 - s * s * (4 - s * (4 - s))) / 24,
            1 => (12 + s * (24 - s * (6 + s * (8 - 3 * s)))) / 24,
            2 => (s * s * (12 + s * (4 - 3 * s)) - 1) / 24,
            3 => s * s * (s * s - 2) / 24,
            _ => 0,
        };
        return FarWeight + (NearWeight - FarWeight) * nearShare;
    }
}
