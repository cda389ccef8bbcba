using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Collects derivatives by ln P(0,t) and by the variance ζ(t) into buckets, for a fitted model with a stepwise volatility.</summary>
internal sealed class LadderSums(HullWhiteModel model)
{
    private readonly double[] _pillars = new double[model.Curve is PillarCurve curve ? curve.Times.Length : 0];

    // For the times that fall in each volatility piece: the sum of the weights, and of weight·ζ.
    private readonly double[] _weights = new double[model.Volatility.Pieces];
    private readonly double[] _moments = new double[model.Volatility.Pieces];
    private double _lower;
    private double _upper;

    public void AddLogDiscount(double time, double weight) => (model.Curve as PillarCurve)?.AddLogDiscountGradient(time, weight, _pillars);

    public void AddVariance(in ModelPoint point, double weight)
    {
        int piece = Search.CountBefore(model.Volatility.Knots, point.Time);
        _weights[piece] += weight;
        _moments[piece] += weight * point.Variance;
    }

    public void AddLevel(bool isLower, double weight) => (isLower ? ref _lower : ref _upper) += weight;

    /// <summary>What a piece adds to ζ is proportional to σ², so its derivative by σ is 2/σ times itself.</summary>
    public RiskLadder ToLadder(double expiry, double notional)
    {
        ReadOnlySpan<double> knots = Search.Before(model.Volatility.Knots, expiry);
        var pieces = new double[_weights.Length];
        double laterWeight = 0, endVariance = 0;
        for (int piece = knots.Length; piece >= 0; piece--)
        {
            double startVariance = piece == 0 ? 0 : model.At(knots[piece - 1]).Variance, volatility = model.Volatility.At(piece < knots.Length ? knots[piece] : expiry);
            double added = _moments[piece] - _weights[piece] * startVariance + laterWeight * (endVariance - startVariance);
            pieces[piece] = volatility == 0 ? 0 : 2 * added / volatility;
            (laterWeight, endVariance) = (laterWeight + _weights[piece], startVariance);
        }

        return new RiskLadder(_pillars, pieces, _lower, _upper, notional);
    }
}
