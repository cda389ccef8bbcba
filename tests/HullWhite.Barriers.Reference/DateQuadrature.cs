namespace HullWhite.Barriers.Reference;

/// <summary>
/// Prices a barrier that is watched on dates by Gauss quadrature in the short rate, back from date to date, to about
/// 1e-11. It has no resolution to set, and takes steps of any variance, zero included, at about a millisecond a date.
/// </summary>
public sealed class DateQuadrature
{
    // Derived: the chance of going farther than this many standard deviations is 1e-17.
    private const double Reach = 8.5;

    // Derived: a panel holds a blurred edge over this many of its deviations, and a bond over as much exponent.
    private const double PanelWidth = 4;

    // A choice: σ² and the decay are integrated in stretches of at most this many years.
    private const double LongestStretch = 0.5;

    // A choice: with no variance to damp them, the errors of tables that are each fitted to the last grow without
    // bound. So such dates pass their value on as it is, and only one in this many has a table.
    private const int StillDatesPerTable = 64;

    private readonly Trade _trade;
    private readonly TermSheet _sheet;
    private readonly ShortRateModel _model;
    private readonly BarrierInRate _barrier;
    private readonly double[] _knots;
    private readonly double[] _times;

    private DateQuadrature(Trade trade)
    {
        double expiry = trade.Payoff.Expiry;
        double[] dates = trade.Barrier.Dates ?? throw new ArgumentException("The barrier has no dates.", nameof(trade));
        _trade = trade;
        _sheet = trade.ToSheet();
        _model = _sheet.Model;
        _barrier = new BarrierInRate(_sheet);
        _knots = [.. trade.Model.Knots().Order()];
        _times = [.. dates.Where(date => date < expiry).Union([0, expiry]).Order()];
    }

    public static double Price(ReferenceCase source) => Price(Trade.From(source));

    public static double Price(Trade trade)
    {
        var solver = new DateQuadrature(trade);
        double rebate = trade.Barrier.Rebate;

        // A knock-in is the vanilla, less what the untouched paths give up: the payoff in exchange for the rebate.
        return solver._sheet.KnocksIn
            ? solver.KnockOut(isWatched: false, bonus: 0, rebate: 0) - solver.KnockOut(true, -rebate, 0)
            : solver.KnockOut(isWatched: true, bonus: 0, rebate);
    }

    private double KnockOut(bool isWatched, double bonus, double rebate)
    {
        double[] times = isWatched ? _times : [.. _times[..1].Union(_times[^1..])];
        double expiry = times[^1], last = _trade.Payoff.Flows.Max(flow => flow.Time);
        Func<double, double> worth = Flow.Worth(_trade.Payoff.Flows, _model, expiry);
        Func<double, double> untouched = x => _sheet.Decisions[0].Before(x, bonus).Value;
        (double low, double high) = RangeAt(expiry, last);
        double strike = Bisection.Threshold(x => worth(x) > 0 != worth(low) > 0, low, high);
        List<(double Place, double Blur)> edges = [(strike, 0)];
        for (int k = times.Length - 1; ; k--)
        {
            double time = times[k];
            Interval alive = isWatched ? _barrier.At(time) : Interval.Everything;
            Bond paid = _model.Bond(time, _sheet.PaysRebateAtHit ? time : expiry);
            Func<double, double> later = untouched;
            double Value(double x) => alive.Contains(x) ? later(x) : rebate * paid.Price(x);
            if (k == 0)
            {
                return Value(0);
            }

            edges.RemoveAll(edge => edge.Place + Reach * edge.Blur < alive.Low);
            edges.RemoveAll(edge => edge.Place - Reach * edge.Blur > alive.High);
            edges.AddRange([(alive.Low, 0), (alive.High, 0)]);
            double widest = Widest(time, last);
            edges.RemoveAll(edge => !double.IsFinite(edge.Place) || PanelWidth * edge.Blur > widest);

            // Under the measure of the later date, the deviation takes a Gaussian step about decay·x + drift.
            double before = times[k - 1], decay = _model.Decay(before, time), step = StepDeviation(before, time);
            double drift = _model.ForwardMean(time, time) - decay * _model.ForwardMean(before, time);
            Bond discount = _model.Bond(before, time);

            // A steep bond has its mass this many deviations of the step off centre.
            double reach = Reach + step * Math.Abs(_model.Bond(time, last).Sensitivity);
            PanelTable? table = step == 0 && k % StillDatesPerTable != 0
                ? null
                : new(Value, Ends(RangeAt(time, last), widest, edges));
            untouched = x =>
                discount.Price(x) * (table?.Mean(decay * x + drift, step, reach) ?? Value(decay * x + drift));
            edges = edges.ConvertAll(edge => ((edge.Place - drift) / decay, double.Hypot(edge.Blur, step) / decay));
        }
    }

    /// <summary>The deviations that matter under the measure of any payment.</summary>
    private (double Low, double High) RangeAt(double time, double last)
    {
        double reach = Reach * Math.Sqrt(_model.Variance(time));
        return (_model.ForwardMean(time, last) - reach, _model.ForwardMean(time, time) + reach);
    }

    private double Widest(double time, double last) => PanelWidth
        * Math.Min(0.5 * Math.Sqrt(_model.Variance(time)), 1 / Math.Abs(_model.Bond(time, last).Sensitivity));

    /// <summary>Panels end at each sharp edge, and are short within reach of each blurred one.</summary>
    private static double[] Ends((double Low, double High) range, double widest, List<(double, double)> edges)
    {
        List<double> ends = [range.Low];
        while (ends[^1] < range.High)
        {
            double from = ends[^1], to = Math.Min(from + widest, range.High);
            foreach ((double place, double blur) in edges)
            {
                to = from < place + Reach * blur
                    ? Math.Min(to, Math.Max(from + PanelWidth * blur, place - Reach * blur))
                    : to;
            }

            ends.Add(Math.Max(to, Math.BitIncrement(from)));
        }

        return [.. ends];
    }

    /// <summary>√∫σ²·decay², taken directly, since a difference of variances would lose a faint step.</summary>
    private double StepDeviation(double from, double to)
    {
        int parts = (int)Math.Ceiling((to - from) / LongestStretch);
        IEnumerable<double> even = Enumerable.Range(0, parts).Select(i => from + (to - from) * i / parts);
        double[] cuts = [.. _knots.Where(knot => knot > from && knot < to).Union(even).Append(to).Order()];
        double Rate(double time) => Math.Pow(_trade.Model.Volatility.At(time) * _model.Decay(time, to), 2);
        return Math.Sqrt(cuts.Zip(cuts[1..], (start, end) => PanelTable.Integral(Rate, start, end)).Sum());
    }
}
