namespace HullWhite.Barriers.Heat;

/// <summary>What one call asks of the heat layer.</summary>
internal sealed record SolverSettings(double Tolerance, PricingMethod Method = PricingMethod.Automatic)
{
    public QuadratureScheme Scheme { get; init; }

    /// <summary>The number of nodes of the trapezoid and Simpson schemes.</summary>
    public int Nodes { get; init; }

    public VolterraSolver Solver { get; init; }

    /// <summary>Whether solutions carry their derivatives by the starting point.</summary>
    public bool Derivatives { get; init; }

    /// <summary>The error to aim at if that is below the tolerance. Missing it is no failure.</summary>
    public double Aim { get; init; } = double.PositiveInfinity;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether claims are valued from today, and not back from their expiries.</summary>
    public bool GoesForward(bool isCheaper) =>
        !Derivatives && (Method == PricingMethod.Automatic ? isCheaper : Method == PricingMethod.HeatPotentials);
}
