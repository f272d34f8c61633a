-- One row per thing that analysts made in `published`, roughly in the order in which it is needed.
with macros as (
    select
        database_name,
        schema_name,
        function_name as name,
        if(function_type = 'macro', 'macro', 'macro table') as kind,
        function_oid,
        comment,
        '(' || array_to_string(list_transform(
            parameters,
            lambda p, i: concat_ws(' ', '"' || replace(p, '"', '""') || '"', parameter_types[i])
        ), ', ') || ') as ' || if(kind = 'macro', '', 'table ') || macro_definition as overload
    from duckdb_functions()
    where database_name = 'published' and not internal
),

made as (
    select
        database_name, schema_name, type_name as name, 'type' as kind,
        'create type ' || type_name as definition, comment, 0 as turn, type_oid as created
    from duckdb_types()
    where not internal
    union all
    select database_name, schema_name, sequence_name, 'sequence', sql, comment, 1, sequence_oid
    from duckdb_sequences()
    union all
    select
        database_name, schema_name, name, kind,
        printf(
            'create macro "%s"."%s"%s',
            replace(schema_name, '"', '""'), replace(name, '"', '""'),
            string_agg(overload, ', ' order by overload)
        ),
        any_value(comment), 2, min(function_oid)
    from macros
    group by database_name, schema_name, name, kind
    union all
    select database_name, schema_name, table_name, 'table', sql, comment, 3, table_oid
    from duckdb_tables()
    where not (schema_name = 'main' and list_contains($ours, table_name))
    union all
    select database_name, schema_name, index_name, 'index', sql, comment, 4, index_oid
    from duckdb_indexes()
    union all
    select database_name, schema_name, view_name, 'view', sql, comment, 5, view_oid
    from duckdb_views()
    where not internal and not (schema_name = 'main' and list_contains($ours, view_name))
)

select kind, schema_name, name, definition, comment
from made
where database_name = 'published'
order by turn, created
