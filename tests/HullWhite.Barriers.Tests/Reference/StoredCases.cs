using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public static class StoredCases
{
    private static readonly Dictionary<string, ReferenceCase> ById =
        Names.SelectMany(CaseFile.Load).ToDictionary(entry => entry.Id);

    public static IEnumerable<string> Names => CaseFile.Names.Concat(CaseFile.ScheduledNames);

    public static TheoryData<string> Files => [.. CaseFile.Names];

    public static ReferenceCase Find(string id) => ById[id];
}
