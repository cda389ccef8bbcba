using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// How a <see cref="BarrierPricer"/> works. Each property is checked when it is set, and throws
/// <see cref="ArgumentException"/>.
/// </summary>
public sealed record PricingSettings
{
    // A limit on input: the work grows with the square of the nodes.
    private const int MostNodes = 20_000;

    /// <summary>
    /// The largest error estimate accepted: absolute, per unit notional. The default is 1e-9; double precision allows
    /// about 1e-12. The trapezoid and Simpson schemes and the straight wall are approximations, which report their
    /// error instead of meeting this.
    /// </summary>
    public double Tolerance { get; init => field = Guard.Positive(value, nameof(Tolerance)); } = 1e-9;

    /// <summary>Which integral equation gives prices.</summary>
    public PricingMethod Method { get; init => field = Guard.Defined(value, nameof(Method)); }

    /// <summary>
    /// How the equation is discretised. Greeks, sensitivities and rebates at the hit always use the spectral scheme.
    /// </summary>
    public QuadratureScheme Scheme { get; init => field = Guard.Defined(value, nameof(Scheme)); }

    /// <summary>
    /// The number of nodes on each wall for the trapezoid and Simpson schemes, from 3 to 20,000; the default is 65.
    /// Knots may add a few.
    /// </summary>
    public int Nodes
    {
        get;
        init => field = value is >= 3 and <= MostNodes
            ? value
            : throw Guard.Broken(nameof(Nodes), value, $"it must be from 3 to {MostNodes}");
    } = 65;

    /// <summary>How the discretised equation is solved.</summary>
    public VolterraSolver Solver { get; init => field = Guard.Defined(value, nameof(Solver)); }

    /// <summary>
    /// The most threads that a book may use; null, the default, for all cores. Prices do not depend on it.
    /// </summary>
    public int? MaxThreads
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw Guard.Broken(nameof(MaxThreads), value.Value, $"it must be positive, or null");
    }

    /// <summary>
    /// The error estimate above which a price is refused. The approximate schemes report their error instead.
    /// </summary>
    internal double RefusalLimit =>
        Scheme == QuadratureScheme.Spectral && Solver != VolterraSolver.StraightWall ? Tolerance : double.MaxValue;

    internal SolverSettings ForPrices => new(Tolerance, Method) { Scheme = Scheme, Nodes = Nodes, Solver = Solver };

    internal SolverSettings ForRisk(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new(Tolerance, Method)
        {
            Solver = Solver == VolterraSolver.StraightWall ? default : Solver,
            Cancellation = cancellation,
        };
    }
}
