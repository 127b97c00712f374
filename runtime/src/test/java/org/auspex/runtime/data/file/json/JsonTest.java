package org.auspex.runtime.data.file.json;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.Roles;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonTest {
    @TempDir
    Path folder;

    private Read read(String json, String options) throws IOException {
        return Read.of(folder, json.replace('\'', '"'), options);
    }

    /** Those with `index` are as pandas 1.5 writes its orients. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t | y | [{'t':'2020-01','y':1.125},{'t':'2020-02','y':null},{'y':3,'t':'2020-03'}]
            t | y | {'t':'2020-01','y':1.125} / {'t':'2020-02'} /  / {'t':'2020-03','y':3e0} / ~
            t | y | [{'t':'2020-01','y':'1.125'},null,{'t':'2020-02','y':NaN},{'t':'2020-03','y':'3.0'},]
            t | a.y | [{'t':'2020-01','a':{'y':1.125},'tags':[1]},{'t':'2020-02','a':null},{'t':'2020-03','a':{'y':3}}]
            t | y | {'é':'ü', / 'errors':[],'r':{'data':[{'t':'2020-01','y':1.125},{'t':'2020-03','y':3}]},'n':2}
            t | y | [{'page':1},[{'t':'2020-03','y':3},{'t':'2020-01','y':1.125}]]
            t | y | {'units':{'y':'C'},'monthly':{'t':['2020-01','2020-02','2020-03'],'y':[1.125,null,3]}}
            t | y | // exported / /* today */ [['t','y'],['2020-01',1.125],['2020-03',3]]
            column1 | column2 | [['2020-01',1.125],['2020-03',3],['2020-02',null]]
            t | y | [{'t':1577836800,'y':1.125},{'t':1580515200},{'t':1583020800,'y':3}]
            t | y | {'t':{'0':1577836800000,'1':1580515200000,'2':1583020800000},'y':{'0':1.125,'1':null,'2':3.0}}
            index | y | {'y':{'1577836800000':1.125,'1580515200000':null,'1583020800000':3.0}}
            index | y | {'1577836800000':{'y':1.125},'1580515200000':{'y':null},'1583020800000':{'y':3.0}}
            index | y | {'columns':['y'],'index':[1577836800000,1580515200000,1583020800000],'data':[[1.125],[null],[3.0]]}
            index | y | {'schema':{'fields':[{'name':'index'},{'name':'y'}],'primaryKey':['index']},'data':[{'index':'2020-01-01T00:00:00.000','y':1.125},{'index':'2020-02-01T00:00:00.000','y':null},{'index':'2020-03-01T00:00:00.000','y':3.0}]}
            fin | y | [{'fin':1577836800000000000,'y':1.125},{'fin':1583020800000000000,'y':3}]
            fin | y | [{'fin':'1577836800','y':1.125},{'fin':1583020800.0,'y':3}]
            column1 | column2 | {'prices':[[1577836800000,1.125],[1583020800000,3]]}
            index | sku_1001 | {'sku_1001':{'2020-01':1.125,'2020-03':3},'sku_1002':{'2020-01':0,'2020-03':0}}
            index | 2001 | {'2001':{'1577836800000':1.125,'1583020800000':3},'2002':{'1577836800000':0}}
            index | 0 | {'2020-01':{'0':1.125,'1':0},'2020-03':{'0':3,'1':0}}
            [level_0, level_1] | y | {'y':{'(2020, 1)':1.125,'(2020, 3)':3}}
            level_1 | y | {'columns':['y'],'index':[['a',1577836800000],['a',1583020800000]],'data':[[1.125],[3]]}
            index | value | {'2020-01':1.125,'2020-02':null,'2020-03':3}
            """)
    void everyShapeGivesTheSameSeries(String time, String column, String json) throws IOException {
        Read read = new Read(read(json, "").file(), "time: " + time + ", calendar: month", column);
        assertThat(read.csv()).isEqualTo("time,value\n2020-01,1.125\n2020-02,\n2020-03,3\n");
        assertThat(read.warnings()).doesNotContain("sheet");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            [{'t':1,'y':1},{'t':2,'y':'x'}]                      | `x`                    | d.csv, row 2
            [{'t':1,'y':1},{'t':2,'y':[2]}]                      | a list                 | d.csv, row 2
            [{'t':1,'y':1},{'t':2,'y':{'a':2}}]                  | an object              | d.csv, row 2
            [{'t':1,'y':1},{'t':2,'y':2,'y':3}]                  | has `y` twice          | d.csv, row 2
            [{'t':1,'y':1},{'y':2}]                              | column `t` is empty    | d.csv, row 2
            [{'t':'#1','y':1},{'t':2,'y':2}]                     | is not a time          | d.csv, row 1
            [{'t':1,'y':1},{'t':'Total','y':1}]                  | is not a time          | d.csv, row 2
            [{'t':'2020-01-05','y':1},{'t':'2020-02-31','y':1}]  | 2020-02-31             | d.csv, row 2
            [{'t':1,'y':1},{'t':2,'y':1},{'t':1,'y':2}]          | in rows 1 and 3        | d.csv, row 3
            [{'t':1,'y':1},7]                                    | not an object          | d.csv, row 2
            {'t':1,'y':1} / {'t':2,'y':1} / [3]                  | not an object          | d.csv, row 3
            {'t':1,'y':1} /  / {'t':2,'y':1,5}                   | not valid JSON, at row 2 | d.csv:3
            [{'t':1,'y':1}, / {'t':2,'y':1                       | cut short, at row 2    | d.csv:2
            [{'t':1,'y':1}                                       | cut short              | d.csv:1
            [{'t':1,'y':1}] / [{'t':2,'y':1}]                    | more follows           | d.csv:2
            {'t':[1,2,3],'y':[1,2]}                              | `y` has 2 values       | d.csv, row 3
            {'t':[1,2],'y':[1,2],'y':[3,4]}                      | `y` stands twice       | d.csv:1
            {'columns':['t','y'],'data':[[1,1],[2]]}             | a list of 2 values     | d.csv, row 2
            {'y':{'(1, datetime.date(2020, 1, 1))':1}}           | reset_index()          | d.csv, row 1
            {'data':[],'meta':{}}                                | holds no table         | list of records
            """)
    void errorsNameTheRow(String json, String cause, String place) throws IOException {
        read(json, "time: t").failsWith(cause, place);
    }

    @Test
    void ofSeveralTablesTheOneWithTheNamedColumnsIsReadAndTheOthersAreNamed() throws IOException {
        String json = "{'links':[{'a':1},{'a':2},{'a':3}],'old':[{'t':1,'y':5}],'new':[{'t':1,'y':6},{'t':2,'y':7}]}";
        assertThat(read(json, "time: t").values()).containsExactly(6, 7);
        assertThat(read(json, "time: t").warnings()).contains("`new` is read, and not `links` or `old`");
        assertThat(read(json, "time: t, sheet: old").values()).containsExactly(5);
        assertThatThrownBy(read(json, "sheet: older")::cells).hasMessageContaining("no table `older`");
    }

    @Test
    void numberedRowsKeepTheirPlaces() throws IOException {
        assertThat(read("[{'y':1},{},{'y':null},{'y':4}]", "").cells()).containsExactly("1", "", "", "4");
        assertThat(read("{'y':{'0':1,'1':2,'10':4,'2':3}}", "").values()).containsExactly(1, 2, 3, 4);
        assertThat(read("{'y':{'10':1,'2':2,'1':3,'0':4}}", "").values()).containsExactly(1, 2, 3, 4);
        assertThat(read("{'x':{'0':0,'2':0},'y':{'1':2,'2':3}}", "").cells()).containsExactly("", "2", "3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time: t, key: k, layout: wide | value | {'t':{'7':2019,'3':2020},'a':{'7':1,'3':2}}
            time: t, key: k, layout: wide | value | [{'index':0,'t':2019,'a':1},{'index':1,'t':2020,'a':2}]
            time: t, names: k | a | {'t':{'7':2019,'3':2020},'k':{'7':'a','3':'a'},'v':{'7':1,'3':2}}
            `` | a | {'k':{'1':'a','0':'b'},'2019':{'1':1,'0':5},'2020':{'1':2,'0':6}}
            `` | sku_1001 | {'sku_1001':{'2019':1,'2020':2},'sku_1002':{'2019':5,'2020':6}}
            key: k | value | [{'k':'a','1546300800000':1,'1577836800000':2}]
            time: t, key: k, layout: wide | value | {'t':[2019,2020],'index':[1,2],'a':[null,null]}
            """)
    void theLabelsOfRowsAreNotTakenForValues(String options, String column, String json) throws IOException {
        Read read = new Read(read(json, "").file(), options, column);
        assertThat(read.times()).containsExactly("2019", "2020");
        assertThat(read.values()).containsExactly(1, 2);
    }

    @Test
    void anIndexOfSeveralLevelsGivesAColumnForEach() throws IOException {
        String json = """
                {"y": {"('a, b', Timestamp('2024-03-01 00:00:00+0900', tz='Asia/Tokyo'))": 1,
                       "('c', Timestamp('2024-03-02 00:00:00+0900', tz='Asia/Tokyo'))": 2}}""";
        assertThat(Read.of(folder, json.getBytes(UTF_8), "time: level_1, key: level_0", "y")
                        .csv())
                .endsWith("a, b,2024-03-01,1\nc,2024-03-02,2\n");
    }

    @Test
    void aTableSchemaGivesTheZone() throws IOException {
        Read read = read(
                "{'schema':{'fields':[{'name':'t','tz':'Asia/Tokyo'},{'name':'y'}]},"
                        + "'data':[{'t':'2024-02-29T15:00:00.000Z','y':1},{'t':'2024-03-01T15:00:00.000Z','y':2}]}",
                "time: t");
        assertThat(read.times()).containsExactly("2024-03-01", "2024-03-02");
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void countsFrom1970AreGuessedToBeTheTimeButAmountsAreNot() throws IOException {
        String amounts = "'gdp':[1500000000001,1600000000001,1700000000001,1800000000001],'y':[1,2,3,4]}";
        assertThat(timeOf("{'fin':[1709251200000,1709337600000,1709424000000,1709510400000]," + amounts))
                .containsExactly("fin");
        assertThat(timeOf("{" + amounts)).isEmpty();
    }

    private List<String> timeOf(String json) throws IOException {
        DataFile file = DataFile.open(read(json, "").file(), "d", FileFormat.DETECTED);
        return Roles.guess(file, Arrangement.DETECTED, "d").time();
    }

    @ParameterizedTest
    @CsvSource({"28b52ffd0458, zstd", "425a6839314159265359, bzip2", "4152524f57310000, Feather", "800595, pickle"})
    void otherFormatsAreNamed(String start, String name) throws IOException {
        Read.of(folder, HexFormat.of().parseHex(start), "", "y").failsWith(name, "save it as Parquet");
    }

    @Test
    void keysKeepTheirDigitsAndLayoutsApply() throws IOException {
        assertThat(read("[{'id':9007199254740993,'2019':1,'2020':2}]", "key: id, value: y")
                        .csv())
                .isEqualTo("id,time,value\n9007199254740993,2019,1\n9007199254740993,2020,2\n");
        assertThat(read("{'t':[2020,2021],'y':[1577836800000,1580515200000]}", "time: t")
                        .values())
                .containsExactly(1577836800000.0, 1580515200000.0);
    }

    @Test
    void aNameMayFirstComeLateInAPackedFileOfOneLongLine() throws IOException {
        String json = IntStream.range(0, 400)
                .mapToObj(i -> "{\"t\":" + i + (i == 399 ? ",\"y\":7" : "") + "}" + " ".repeat(11_000))
                .collect(joining(",", "{\"data\":[", "]}"));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(json.getBytes(UTF_16));
        }
        assertThat(Read.of(folder, packed.toByteArray(), "time: t", "y").values())
                .endsWith(7);
    }

    @Test
    void sparseRecordsCountAsTheTableTheyMake() throws IOException {
        String json =
                IntStream.range(0, 15_000).mapToObj(i -> "{\"c" + i + "\":1}\n").collect(joining());
        Read.of(folder, json.getBytes(UTF_8), "", "y").failsWith("holds more than", "cells");
    }

    @Test
    void bracketsAloneMakeNoJson() throws IOException {
        assertThat(read("[t],y / 1,2", "").values()).containsExactly(2);
        assertThat(read("{draft} / t,y / 1,2", "").values()).containsExactly(2);
    }
}
