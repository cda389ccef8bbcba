namespace HullWhite.Barriers.Heat;

/// <summary>
/// How good some derivatives are: the error of their value, and the imbalance of <see cref="TwoPasses"/>.
/// </summary>
internal readonly record struct PassErrors(double Value, double Imbalance)
{
    /// <summary>For derivatives that were not found.</summary>
    public static PassErrors Failed => new(double.PositiveInfinity, 0);

    public static PassErrors operator +(PassErrors a, PassErrors b) =>
        new(a.Value + b.Value, a.Imbalance + b.Imbalance);
}
