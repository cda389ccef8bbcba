namespace HullWhite.Barriers.Reference;

/// <summary>What a contract settles at one time, stated once for going back on a grid and once for a path.</summary>
/// <param name="Time">Negative if it is past.</param>
internal abstract record Decision(double Time)
{
    public double Time { get; } = Time.Is(0) ? 0 : Time;

    /// <summary>The times at which a path must be known.</summary>
    public abstract IEnumerable<double> PathTimes { get; }

    /// <summary>The contract's worth just before, from its worth just after. The past is seen from today.</summary>
    public abstract Outcome Before(double deviation, double after);

    /// <summary>What it pays along a path, discounted along the path to today.</summary>
    public abstract double Paid(SimulatedPath path);
}

/// <summary>A value, with a label for the branch of the terms that gave it. It is smooth within one branch.</summary>
internal readonly record struct Outcome(double Value, int Branch = 0)
{
    public static Outcome IfPositive(double value) => value > 0 ? new(value, 1) : new(0);
}
