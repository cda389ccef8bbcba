using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A price and its derivatives by today's state, all for the whole notional. κ(t), θ(t), σ(t), the levels and all dates
/// are held fixed, so a move of the short rate moves the whole curve as the model says. Derivatives are per unit:
/// multiply by 1e-4 for a basis point.
/// </summary>
public sealed class Greeks
{
    internal Greeks(HullWhiteModel model, Contract contract, Valuation valuation, Solution value)
    {
        Price = valuation.Price;
        ErrorEstimate = valuation.ErrorEstimate;
        Delta = value.Slope;
        Gamma = value.Curvature;
        WatchedQuantity watched =
            (contract is BarrierOption option ? option.Condition.On : contract.Payments.Underlying)
            ?? WatchedQuantity.ShortRate;
        (_, _, double first, double second) = Spot.Of(model, watched);
        WatchedDelta = first == 0 ? 0 : Delta / first;
        WatchedGamma = first == 0 ? 0 : (Gamma - WatchedDelta * second) / (first * first);

        // The pricing equation. What no longer depends on the rate is paid now, and does not age.
        double volatility = model.Volatility.At(double.Epsilon);
        double carry = model.InitialRate + ((contract as CouponBond)?.Spread ?? 0);
        Theta = Delta == 0 && Gamma == 0
            ? 0
            : carry * Price - model.Curve.InitialForwardSlope * Delta - 0.5 * volatility * volatility * Gamma;
    }

    /// <summary>Today's price.</summary>
    public double Price { get; }

    /// <summary>An estimate of the absolute numerical error of the price.</summary>
    public double ErrorEstimate { get; }

    /// <summary>The first derivative by today's short rate.</summary>
    public double Delta { get; }

    /// <summary>The second derivative by today's short rate.</summary>
    public double Gamma { get; }

    /// <summary>
    /// The first derivative by today's value of the watched quantity, as the short rate moves both. Without a barrier
    /// the quantity is the payoff's underlying, or the short rate if it has none. It is 0 for a bond that matures
    /// today.
    /// </summary>
    public double WatchedDelta { get; }

    /// <summary>The second derivative by the same quantity as <see cref="WatchedDelta"/>.</summary>
    public double WatchedGamma { get; }

    /// <summary>The change of the price per year as time passes with the short rate unchanged.</summary>
    public double Theta { get; }

    /// <summary>The price, its error estimate, and the derivatives by the short rate and by time.</summary>
    public override string ToString() => $"Price {new Valuation(Price, ErrorEstimate).Describe()}, "
        + $"delta {Text.Of(Delta)}, gamma {Text.Of(Gamma)}, theta {Text.Of(Theta)}";
}
