using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

public static class StoredCases
{
    private static readonly Dictionary<string, ReferenceCase> ById = CaseFile.LoadAll().ToDictionary(entry => entry.Id);

    public static TheoryData<string> Files => [.. CaseFile.Names];

    public static ReferenceCase Find(string id) => ById[id];
}
