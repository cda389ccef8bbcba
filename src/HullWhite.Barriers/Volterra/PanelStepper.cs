namespace HullWhite.Barriers.Volterra;

/// <summary>Lays panels one after another. Their lengths are in years.</summary>
internal struct PanelStepper
{
    // Derived: a panel more than this many times as long as the time since the kink has that kink too near for its
    // table.
    private const double LongestPanel = 8;

    // Fitted: a panel is stretched by this much to reach the end, and else leaves at least the other share of the way.
    private const double Stretch = 1.25;
    private const double LeastRemainder = 0.35;

    // Fitted: near a kink the flux has no scale but the time since, so a panel may grow in proportion, up to this.
    private const double MostGrowth = 4;

    private double _elapsed;
    private double _longest;
    private double _proposed;

    /// <summary>Starts again at a kink. The first panel tried is the whole stretch.</summary>
    public void Restart()
    {
        _elapsed = 0;
        _longest = double.PositiveInfinity;
    }

    /// <summary>
    /// The next panel from one position toward another, on a segment of some length. With a finite
    /// <paramref name="evenStep"/> in the root of the time since the kink, what is left of the segment is cut evenly.
    /// </summary>
    public PanelMap Propose(double start, double end, double length, double evenStep)
    {
        double left = Math.Abs(end - start) * length;
        _proposed = double.IsFinite(evenStep) ? EvenPanel(left, evenStep)
            : left <= Stretch * _longest ? left
            : Math.Min(_longest, (1 - LeastRemainder) * left);
        end = _proposed < left ? start + Math.CopySign(_proposed / length, end - start) : end;
        if (_elapsed == 0)
        {
            return new PanelMap(start, end, 1);
        }

        double roots = Math.Sqrt(_elapsed + _proposed) + Math.Sqrt(_elapsed);
        return new PanelMap(start, end, _proposed / (roots * roots));
    }

    /// <summary>Asks for a panel that lasts at most this share of the one proposed.</summary>
    public void Shorten(double share) => _longest = Math.Min(share, 1 / (Stretch * Stretch)) * _proposed;

    /// <summary>Moves on, past a panel that could have been <paramref name="room"/> times as long.</summary>
    public void Accept(double room)
    {
        double growth = _proposed < (MostGrowth - 1) * _elapsed ? 1 + _proposed / _elapsed : MostGrowth;
        _elapsed += _proposed;
        _longest =
            double.MinNative(double.MaxNative(_proposed * growth * room, _longest), LongestPanel / Stretch * _elapsed);
    }

    private readonly double EvenPanel(double left, double evenStep)
    {
        double root = Math.Sqrt(_elapsed), toEnd = left / (Math.Sqrt(_elapsed + left) + root);
        double panels = Math.Round(toEnd / evenStep), step = toEnd / panels;
        return panels > 1 ? step * (2 * root + step) : left;
    }
}
