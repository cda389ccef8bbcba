namespace HullWhite.Barriers.Reference;

/// <summary>A right of the holder, or of the other side, to give up all that follows for a known worth.</summary>
internal sealed record Right(double Time, bool IsHolders, Func<double, double> Exercised) : Decision(Time)
{
    public const int Used = 1;

    public override IEnumerable<double> PathTimes => [Time];

    public override Outcome Before(double deviation, double after)
    {
        double exercised = Exercised(deviation);
        return (IsHolders ? exercised > after : exercised < after) ? new(exercised, Used) : new(after);
    }

    public override double Paid(SimulatedPath path) =>
        throw new NotSupportedException("A path cannot tell when to exercise; use Crank-Nicolson.");
}
