using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers;

/// <summary>Sensitivities by central differences of prices that are solved as finely as rounding allows.</summary>
internal sealed class Bumps
{
    // Fitted: a bump moves the short rate by this share of its standard deviation, or of the usual one if that is less;
    // and σ and κ·time by the third share of themselves and of 1. Truncation and rounding are then both near 1e-8.
    private const double RateShare = 3e-4;
    private const double UsualSpread = 0.01;
    private const double ParameterShare = 1e-4;

    // Fitted: a step from a smaller spread would be lost in rounding. If this one is too large, that shows as a jump.
    private const double LeastSpread = 1e-4;

    // Fitted: a bump closes at most this share of the way to a level, unless that would take it below the least step.
    private const double GapShare = 0.1;
    private const double SmallestStep = 1e-12;

    // Fitted: over such steps a smooth price departs from a straight line by far less than this share. If it does
    // not, the step is multiplied by the second number.
    private const double SmoothShare = 1e-3;
    private const double Shrinking = 0.01;

    private readonly HullWhiteModel _model;
    private readonly Contract _contract;
    private readonly SolverSettings _settings;
    private readonly double _tolerance;
    private readonly double _spread;
    private double? _unbumped;

    public Bumps(HullWhiteModel model, Contract contract, SolverSettings settings)
    {
        // A bump must not bring back to life what is touched today.
        ModelPoint expiry = model.AtHorizon(contract.Expiry);
        contract = contract is BarrierOption { WasTouched: false } option
            && new ModelWalls(model, option.Condition, expiry).IsTouchedToday
            ? option.AlreadyTouched(0)
            : contract;
        _model = model;
        _contract = contract;
        _tolerance = settings.Tolerance;
        _spread = expiry.RateSpread;
        _settings = settings with { Aim = 0 };
    }

    /// <summary>A move of the short rate that is small beside its standard deviation.</summary>
    private double RateStep => RateShare * (_spread > 0 ? Math.Clamp(_spread, LeastSpread, UsualSpread) : UsualSpread);

    public RiskLadder Ladder()
    {
        double[] pieces = [.. Enumerable.Range(0, _model.Volatility.Pieces).Select(VolatilityPiece)];
        return new RiskLadder(
            _model, Pillars, pieces, Level(isLower: true), Level(isLower: false), ByReversion(), _contract.Notional);
    }

    /// <summary>Per unit notional.</summary>
    public double ByReversion() => Difference(
        _model.IsFitted ? ParameterShare / (1 + _contract.Expiry) : 10 * RateStep,
        size => Under(_model.Parameters with { MeanReversion = _model.MeanReversion.Bumped(null, size) }));

    /// <summary>How far the watched quantity is from each level today; nothing if it is not watched today.</summary>
    private static double[] Gaps((HullWhiteModel Model, Contract Contract) inputs)
    {
        if (inputs.Contract is not BarrierOption { Condition: var condition, WasTouched: false }
            || condition.Monitoring.From > 0)
        {
            return [];
        }

        double spot = Spot.Of(inputs.Model, condition.On).Value;
        (double lower, double upper) = condition.LevelsAt(0);
        return [spot - lower, upper - spot];
    }

    /// <summary>The value of one step, or NaN for a function that has none.</summary>
    private static double StepOf(TimeFunction steps, int piece) =>
        steps.IsStepwise ? steps.At(piece < steps.Knots.Length ? steps.Knots[piece] : double.MaxValue) : double.NaN;

    private double[] Pillars(string? index) => _model.IsFitted && _model.Curve.ProjectionOf(index).Buckets is { } curve
        ? [.. Enumerable.Range(0, curve.Times.Length).Select(pillar => Pillar(curve, pillar, index))]
        : [];

    private double Pillar(PillarCurve curve, int pillar, string? index)
    {
        // Raising one zero rate moves the forward rates beside it by time/spacing as much.
        ReadOnlySpan<double> times = curve.Times;
        double spacing = Math.Min(
            times[pillar] - (pillar > 0 ? times[pillar - 1] : 0),
            pillar + 1 < times.Length ? times[pillar + 1] - times[pillar] : times[pillar]);
        return Difference(
            RateStep * (spacing > 0 ? spacing / times[pillar] : 1),
            size => (_model.With(Bumped(size)), _contract));

        DiscountCurve Bumped(double size) => index is null
            ? _model.Curve.Bumped(pillar, size).Projecting(_model.Curve.Projections)
            : _model.Curve.WithProjection(index, _model.Curve.ProjectionOf(index).Bumped(pillar, size));
    }

    /// <summary>The price depends on σ², so a step at zero has no first derivative to find.</summary>
    private double VolatilityPiece(int piece)
    {
        double own = StepOf(_model.Volatility, piece);
        double usual = _spread == 0 ? RateStep
            : _model.IsFitted ? ParameterShare * _spread / Math.Sqrt(_contract.Expiry)
            : RateShare * Math.Min(_spread, UsualSpread);
        return own == 0 ? 0 : Difference(
            double.MaxNumber(usual, ParameterShare * own),
            size => Under(_model.Parameters with { Volatility = _model.Volatility.Bumped(piece, size) }));
    }

    private (HullWhiteModel, Contract) Under(ModelParameters parameters) => (_model.With(parameters), _contract);

    private double Level(bool isLower)
    {
        if (_contract is not BarrierOption { Condition: var condition } option
            || (isLower ? condition.Lower : condition.Upper) is null)
        {
            return 0;
        }

        // A forward rate far ahead barely feels today's short rate, but moves with it by the time it is fixed.
        double unit = condition.On.IsRate ? 1 : Math.Abs(Spot.Of(_model, condition.On).Slope);
        return Difference(
            Math.Min(RateStep * unit, GapShare * condition.NarrowestGap(option.Expiry)),
            size => (_model, option.With(isLower ? condition.Shifted(size, 0) : condition.Shifted(0, size))));
    }

    /// <summary>
    /// Fourth order, since a long bond can magnify a bump many times over; and with a step that closes little of the
    /// way to a barrier.
    /// </summary>
    private double Difference(double step, Func<double, (HullWhiteModel Model, Contract Contract)> bumped)
    {
        double closed = Gaps((_model, _contract))
            .Zip(Gaps(bumped(step)), (gap, moved) => Math.Abs(moved / gap - 1))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        step = Math.Max(step / Math.Max(1, closed / GapShare), SmallestStep);
        double At(double size)
        {
            (HullWhiteModel model, Contract contract) = bumped(size);
            return Value(model, contract);
        }

        // Where the rate is certain a price can jump, which shows as a difference that does not grow with its step.
        // Two bends can cancel there by chance, so the fourth difference must be small too.
        double centre = _unbumped ??= Value(_model, _contract);
        for (; ; step = Math.Max(step * Shrinking, SmallestStep))
        {
            (double up, double down, double farUp, double farDown) = (At(step), At(-step), At(2 * step), At(-2 * step));
            double near = up - down, far = farUp - farDown, jump = Math.Abs(far - 2 * near);
            double bend = Math.Abs(farUp + farDown - 4 * (up + down) + 6 * centre);
            double allowed = _tolerance + SmoothShare * Math.Abs(near);
            if (jump <= allowed && (bend <= allowed || step == SmallestStep))
            {
                return (8 * near - far) / (12 * step);
            }

            if (step == SmallestStep)
            {
                const string Cause = " The price jumps at these very inputs, so it has no derivative by them.";
                ConvergenceException.ThrowIfMissed(_contract.Notional * centre, jump, 0, Cause);
            }
        }
    }

    private double Value(HullWhiteModel model, Contract contract)
    {
        _settings.Cancellation.ThrowIfCancellationRequested();
        Solution value = Valuer.Value(model, contract, _settings);
        Valuer.Checked(value, contract, _tolerance);
        return value.Value;
    }
}
