namespace HullWhite.Barriers.Heat;

/// <summary>
/// One thing that a march meets: a <see cref="Segment"/>, a <see cref="Gate"/> or a <see cref="Settlement"/>.
/// </summary>
internal abstract class Stage
{
    public required double Start { get; init; }
}

/// <summary>The expiry of some claims. If a gate stands at the same variance, this comes just before it.</summary>
internal sealed class Settlement : Stage
{
    /// <summary>Which of the corridor's expiries this is.</summary>
    public required int Index { get; init; }

    /// <summary>The variance, and the range of x that is alive: infinite where nothing is watched.</summary>
    public required WallPoint Alive { get; init; }

    /// <summary>The gate from which that range comes, if any. The earlier stages have not yet made its cut.</summary>
    public required Gate? Gate { get; init; }
}
